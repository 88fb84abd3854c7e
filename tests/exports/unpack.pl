% Reads a packed export as a user's program would. For each reading it prints a JSON list:
% the bracketed tree, and the predicates with their arguments and adjuncts.

:- use_module(library(main)).
:- initialization(main, main).

main([File]) :-
    set_stream(user_output, encoding(utf8)),
    open(File, read, Stream, [encoding(utf8)]),
    read_terms(Stream, Terms),
    member(fstructure(_, _, Choices, [], Constraints, Tree), Terms),
    append(Constraints, Tree, Packed),
    forall(choose(Choices), print_reading(Packed)).

read_terms(Stream, Terms) :-
    read(Stream, Term),
    (   Term == end_of_file
    ->  Terms = []
    ;   Terms = [Term|Rest], read_terms(Stream, Rest)
    ).

choose([]).
choose([choice(Branches, 1)]) :- member(1, Branches).

holds(Context) :- Context == 1.
holds(Context) :- compound(Context), arg(_, Context, Branch), Branch == 1.

print_reading(Packed) :-
    findall(Fact, (member(cf(Context, Fact), Packed), holds(Context)), Facts),
    member(subtree(Root, _, _, _), Facts),
    \+ member(subtree(_, _, Root, _), Facts),
    \+ member(subtree(_, _, _, Root), Facts),
    tree(Facts, Root, Tree),
    predicates(Facts, var(0), Predicates),
    maplist(atom_string, [Tree, Predicates], Strings),
    format('~q~n', [Strings]).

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

predicates(Facts, Value, Text) :-
    memberchk(eq(attr(Value, 'PRED'), semform(Name, _, Arguments, _)), Facts), !,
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
