"Böttcher, Figure 1: the entry for die, whose two disjunctions are independent. Four readings.
 The paper does not define the inherited type; its body is a reconstruction."

L_definit-or-relativ := [syn: [categ: [class: determiner]]].

die := @L_definit-or-relativ
     & [graph: die
        syn: [categ: [cas: {nom | acc}] & {[num: pl] | [num: sg  gen: fem]}]].

@die.
