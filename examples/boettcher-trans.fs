"Böttcher, Figure 2: the slot for a transitive object. It takes a noun or a clause in the active,
 and von or durch in the passive. Four readings.
 The figure is mostly illegible in the scan; this is reconstructed from its fragments and from
 section 2. The paper does not define v-verb-trans-slot."

v-verb-trans-slot := [trans: [dom: [syn: [categ: [class: verb]]]]].

trans := @v-verb-trans-slot
  & [trans: { [dom: [syn: [categ: [gvb: aktiv]]]
               syn: { [categ: [class: nomn  cas: acc]]
                    | [categ: [class: ssent]  lexem: hypo] }
               <tree-filler> = <role-filler trans>]
            | [dom: [syn: [categ: [gvb: passiv  rel: %1]]]
               syn: [categ: [class: prpo  rel: %1]  lexem: {von | durch}]
               <tree-filler> = <role-filler agens>] }].

@trans.
