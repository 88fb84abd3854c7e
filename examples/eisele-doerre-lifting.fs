"Eisele and Dörre, Figure 3: the value of d depends on the disjunct chosen under a, so
 --solver enf lifts the disjunction one level. Two readings.
 The figure is illegible in the scan; this is reconstructed from section 3 and footnote 4."

[a: {[b: plus  c: minus] | [b: minus  c: plus]}] & [a: [b: <d>]  d: []].
