network(7C97A6DF).
arc(7C97A6DF, 0, 8, "@P.CASE.LOWER@").
arc(7C97A6DF, 0, 7, "@R.CASE.LOWER@").
arc(7C97A6DF, 0, 1, "?").
arc(7C97A6DF, 0, 1, "K").
arc(7C97A6DF, 0, 1, "k").
arc(7C97A6DF, 1, 1, "?").
arc(7C97A6DF, 1, 1, "K").
arc(7C97A6DF, 1, 1, "k").
arc(7C97A6DF, 1, 3, "@C.CASE@").
arc(7C97A6DF, 2, 8, "@P.CASE.LOWER@").
arc(7C97A6DF, 2, 7, "@R.CASE.LOWER@").
arc(7C97A6DF, 2, 1, "?").
arc(7C97A6DF, 2, 1, "K").
arc(7C97A6DF, 2, 1, "k").
arc(7C97A6DF, 2, 2, "0":" ").
arc(7C97A6DF, 3, 4, "@":"0").
arc(7C97A6DF, 4, 5, ".").
arc(7C97A6DF, 4, 2, "0":" ").
arc(7C97A6DF, 5, 6, "@":"0").
arc(7C97A6DF, 6, 2, "0":" ").
arc(7C97A6DF, 7, 1, "k":"K").
arc(7C97A6DF, 8, 7, "@R.CASE.LOWER@").
arc(7C97A6DF, 8, 1, "?").
arc(7C97A6DF, 8, 1, "K").
arc(7C97A6DF, 8, 1, "k").
final(7C97A6DF, 4).
final(7C97A6DF, 6).
