"Eisele and Dörre, Figure 1: the six readings of the German noun Koffer.
 The value of sem is illegible in the scan, apart from arg; pred is a reconstruction."

[morph: { [agr: [num: sg  pers: 3]  gend: masc  case: {nom | dat | acc}]
        | [agr: [num: pl  pers: 3]  gend: masc  case: {nom | gen | acc}] }
 sem: [pred: koffer  arg: []]].
