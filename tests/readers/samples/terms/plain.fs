agr := [num: {sg | pl}  pers: {1 | {2 | 3}}].
[subj: @agr  verb: [agr: <subj>]] & {[voice: active  actor: <subj>] | [subj: [num: pl]]}.
