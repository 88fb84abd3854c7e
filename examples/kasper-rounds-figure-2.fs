"Kasper and Rounds, Figure 2: general disjunction with non-local paths, as FUG writes it.
 Four readings. With --solver dnf --trace, path expansion turns it into Figure 7."

[cat: s  subj: [case: nominative]]
& { [voice: active  actor: <subj>]
  | [voice: passive
     goal: <subj>
     adjunct: [cat: pp  prep: by  obj: <actor> & [case: objective]]] }
& {[mood: declarative] | [mood: interrogative]}.
