\ `kiln test` builds the program, and types these lines at its prompt.

t{ 3 square -> 9 }t
t{ -4 square -> 16 }t
