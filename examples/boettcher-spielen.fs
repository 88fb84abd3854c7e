"Böttcher, Figure 3: the lexeme spielen inherits trans, as a virtual copy under syn slots.
 Four readings. trans is reconstructed, as in boettcher-trans.fs; so is v-verb, which the paper
 does not define."

v-verb-trans-slot := [trans: [dom: [syn: [categ: [class: verb]]]]].

trans := @v-verb-trans-slot
  & [trans: { [dom: [syn: [categ: [gvb: aktiv]]]
               syn: { [categ: [class: nomn  cas: acc]]
                    | [categ: [class: ssent]  lexem: hypo] }
               <tree-filler> = <role-filler trans>]
            | [dom: [syn: [categ: [gvb: passiv  rel: %1]]]
               syn: [categ: [class: prpo  rel: %1]  lexem: {von | durch}]
               <tree-filler> = <role-filler agens>] }].

v-verb := [syn: [categ: [class: verb]]].

L_spielen := @v-verb
  & [lexem: spielen
     syn: [categ: [fle_verb: schwach  pfk: haben]
           slots: @trans]].

@L_spielen.
