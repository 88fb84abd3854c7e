"Kasper, Figure 7: a grammar meets a subject. With --solver kasper --trace, steps 1, 2 and 3 are
 Figures 8, 9 and 10. One reading.
 The scan garbles the brackets of these figures; the three disjunctions follow section 4."

grammar := [Rank: Clause  Subj: [Case: Nom]]
  & { [Voice: Passive  Transitivity: Trans  <Subj> = <Goal>]
    | [Voice: Active  <Subj> = <Actor>] }
  & { [Transitivity: Intrans  Actor: [Person: 3]]
    | [Transitivity: Trans  Goal: [Person: 3]] }
  & { [Number: Sing  Subj: [Number: Sing]]
    | [Number: Pl  Subj: [Number: Pl]] }.

subject := [Subj: [Lex: yall  Person: 2  Number: Pl]].

@grammar & @subject.
