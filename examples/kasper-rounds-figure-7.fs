"Kasper and Rounds, section 5.4: the formula X of Figure 7, unified with Y. The passive makes the
 actor objective, so only the active is left, in two moods.
 The scan prints each disjunction sign as a conjunction; they are restored from Figure 2."

X := [cat: s] & [subj: [case: nominative]]
   & { [voice: active] & [<actor> = <subj>]
     | [voice: passive] & [<goal> = <subj>]
       & [adjunct: [cat: pp]] & [adjunct: [prep: by]]
       & [<adjunct obj> = <actor>] & [adjunct: [obj: [case: objective]]] }
   & {[mood: declarative] | [mood: interrogative]}.

Y := [actor: [case: nominative]].

@X & @Y.
