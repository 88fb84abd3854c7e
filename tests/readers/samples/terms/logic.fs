"Every construct."
sort direct > nom acc.
sort object > acc dat.
die := [case: direct  agr: {[num: pl] | [num: sg  gend: fem]}].
[det: @die  noun: [case: ~nom & %c  agr: <det agr>]  verb: {#d [obj: %c] | [obj: ~%c]}]
  & [<det case> = <noun case>] & {#d [self: <>] | []}.
