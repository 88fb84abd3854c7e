"Dörre and Eisele, section 4.3: f and h are one node in the first reading only. --solver contexts
 splits both, yet copies nothing under g or i. Two readings.
 The paper leaves the terms under g and i open. The two types stand for them."

tG := [num: sg  agr: [pers: third]].
tI := [tense: past  aspect: [perfect: no]].

[f: %x & [g: @tG]
 h: {#d %x | %y} & [i: @tI]].
