"Eisele and Dörre, section 5.1: two pointers lead to each other. A formula that followed both
 would move for ever; --solver enf inverts the negative one. One reading.
 The paper leaves the formula under a open. [c: d] stands for it."

[a: <b>  b: <a>] & [a: [c: d]].
