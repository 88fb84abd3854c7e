% Each kind of context, for testing unpack.pl itself.
fstructure('w', [],
    [choice([A1,A2], 1), choice([B1,B2], A1), choice([C1,C2], CV_001)],
    [define(CV_001, or(B2,A2)), define(CV_002, and(CV_001,not(C2))), select(A1, 1)],
    [cf(1, eq(attr(var(0),'PRED'),var(1))),
     cf(B1, eq(var(1),semform('one',1,[],[]))),
     cf(and(CV_002,C1), eq(var(1),semform('two',1,[],[]))),
     cf(and(A1,C2), eq(var(1),semform('three',1,[],[]))),
     cf(not(or(A1,CV_002)), eq(var(1),semform('four',1,[],[])))],
    [cf(1, subtree(1,'S',-,2)), cf(1, terminal(2,'w',[2]))]).
