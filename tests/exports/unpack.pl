% Reads a packed export as a user's program would. For each reading it prints a JSON list:
% the bracketed tree, and the predicates with their arguments and adjuncts.
%
% Usage: swipl unpack.pl -- FILE [MOST], where MOST bounds the readings of each sentence.

:- use_module(library(main)).
:- use_module(library(solution_sequences)).
:- initialization(main, main).

main([File]) :- unpack(File, infinite).
main([File, Text]) :- atom_number(Text, Most), unpack(File, Most).

unpack(File, Most) :-
    set_stream(user_output, encoding(utf8)),
    open(File, read, Stream, [encoding(utf8)]),
    read_terms(Stream, Terms),
    forall(member(fstructure(_, _, Choices, Equivalences, Constraints, Tree), Terms),
           (   maplist(equivalence, Equivalences),
               forall(limit(Most, maplist(choose, Choices)), print_reading(Constraints, Tree))
           )).

read_terms(Stream, Terms) :-
    read(Stream, Term),
    (   Term == end_of_file
    ->  Terms = []
    ;   Terms = [Term|Rest], read_terms(Stream, Rest)
    ).

% A defined context keeps its truth once it is known, so that a reading evaluates it once.
equivalence(define(defined(Context, _Truth), Context)).
equivalence(select(_, _)).

% Binds each branch to 1 or 0.
choose(choice(Branches, Context)) :-
    evaluate(Context, Value),
    (   Value == 1
    ->  select(1, Branches, Others)
    ;   Others = Branches
    ),
    maplist(=(0), Others).

% It gives 1 or 0 and does not fail, which would undo what the definitions have kept.
evaluate(Context, _) :- var(Context), !, throw(error(mentions_a_later_choice, _)).
evaluate(Context, Context) :- integer(Context), !.
evaluate(defined(Context, Value), Value) :- !, ( var(Value) -> evaluate(Context, Value) ; true ).
evaluate(not(Context), Value) :- !, evaluate(Context, Inner), Value is 1 - Inner.
evaluate(Context, Value) :-
    Context =.. [Connective|Parts],
    memberchk(Connective-Deciding, [or-1, and-0]),
    connect(Parts, Deciding, Value).

connect([], Deciding, Value) :- Value is 1 - Deciding.
connect([Part|Parts], Deciding, Value) :-
    evaluate(Part, First),
    (   First == Deciding
    ->  Value = Deciding
    ;   connect(Parts, Deciding, Value)
    ).

holding([], []).
holding([cf(Context, Fact)|Packed], Facts) :-
    evaluate(Context, Value),
    (   Value == 1
    ->  Facts = [Fact|Rest]
    ;   Facts = Rest
    ),
    holding(Packed, Rest).

print_reading(Constraints, Constituents) :-
    holding(Constituents, Nodes),
    holding(Constraints, Facts),
    findall(Root, root(Nodes, Root), [Root]),
    tree(Nodes, Root, Tree),
    predicates(Facts, var(0), Predicates),
    maplist(atom_string, [Tree, Predicates], Strings),
    format('~q~n', [Strings]).

root(Nodes, Root) :-
    member(subtree(Root, _, _, _), Nodes),
    \+ memberchk(subtree(_, _, Root, _), Nodes),
    \+ memberchk(subtree(_, _, _, Root), Nodes).

tree(Facts, Node, Word) :- memberchk(terminal(Node, Word, _), Facts), !.
tree(Facts, Node, Text) :-
    memberchk(subtree(Node, Category, _, _), Facts),
    daughters(Facts, Node, Daughters),
    format(atom(Text), '(~w~w)', [Category, Daughters]).

daughters(_, -, '') :- !.
daughters(Facts, Node, Text) :-
    memberchk(subtree(Node, _, Before, Last), Facts),
    daughters(Facts, Before, Left),
    tree(Facts, Last, Right),
    atomic_list_concat([Left, Right], ' ', Text).

% A feature's value stands in its place, or is that of a variable.
semantic_form(_, semform(Name, _, Arguments, _), Name, Arguments) :- !.
semantic_form(Facts, Variable, Name, Arguments) :-
    memberchk(eq(Variable, semform(Name, _, Arguments, _)), Facts).

predicates(Facts, Value, Text) :-
    memberchk(eq(attr(Value, 'PRED'), Form), Facts),
    semantic_form(Facts, Form, Name, Arguments), !,
    findall(Adjunct, (member(eq(attr(Value, 'ADJUNCT'), Set), Facts),
                      member(in_set(Adjunct, Set), Facts)), Adjuncts),
    enclosed(Facts, '(~w)', Arguments, Inner),
    enclosed(Facts, '[~w]', Adjuncts, Outer),
    atomic_list_concat([Name, Inner, Outer], Text).
predicates(_, _, '').

enclosed(_, _, [], '') :- !.
enclosed(Facts, Brackets, Values, Text) :-
    maplist(predicates(Facts), Values, Texts),
    atomic_list_concat(Texts, ' ', Joined),
    format(atom(Text), Brackets, [Joined]).
