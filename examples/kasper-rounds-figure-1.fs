"Kasper and Rounds, Figure 1: the German article die, with value disjunctions. Four readings.
 The scan runs the two agreements together; they are as in the formula of section 3."

[case: {nom | acc}
 agreement: {[gender: fem  number: sing] | [number: pl]}].
