"Dörre and Eisele, formula (2): the German preposition in is static with the dative and
 directional with the accusative. The name ties the two disjunctions together. Two readings."

[syn: [arg: [case: {#d1 dat | acc}]]
 sem: [rel: {#d1 stat_in | dir_in}]].
