"Böttcher, Figure 9: any two of the disjunctions must take different branches, which three cannot.
 No reading, though no two nogoods combine into a more general one. Try --nogoods and --border.
 The term is illegible in the scan; this one has the six nogoods that the figure lists."

  {#d1 [f: plus  h: minus] | [f: minus  h: plus]}
& {#d2 [g: plus  f: minus] | [g: minus  f: plus]}
& {#d3 [h: plus  g: minus] | [h: minus  g: plus]}.
