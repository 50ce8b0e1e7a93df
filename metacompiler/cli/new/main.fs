\ The program. `kiln run` builds it and runs it.

\ Multiply a number by itself.
: square ( n1 -- n2 )  dup * ;

\ Print the squares of 1 up to n.
: .squares ( n -- )  1+ 1 do  i square .  loop ;

: main ( -- )  ." Squares: " 10 .squares cr ;
