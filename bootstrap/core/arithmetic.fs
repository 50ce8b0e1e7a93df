\ Signed arithmetic. Division rounds down, except in SM/REM.

optimize-none optimize-if-roomy

\ Widen a number to a double number.
: s>d ( n -- d )  dup 0< ;

16 nc-limit !
\ The size of a number without its sign.
: abs ( n -- u )  dup 0< if  negate exit  then ;
\ The lesser of two numbers.
: min ( n1 n2 -- n3 )  2dup > if  nip exit  then drop ;
\ The greater of two numbers.
: max ( n1 n2 -- n3 )  2dup < if  nip exit  then drop ;
3 nc-limit !

\ Divide, rounding down.
: / ( n1 n2 -- n3 )  /mod nip ;
\ The remainder of /, which has the sign of n2.
: mod ( n1 n2 -- n3 )  /mod drop ;

private
: ?negate ( n1 n2 -- n3 )  0< if negate then ; inlined
: ?dnegate ( d1 n -- d2 )  0< if dnegate then ;

public
\ The size of a double number without its sign.
: dabs ( d -- ud )  dup 0< if  dnegate exit  then ;
\ Multiply to a double number.
: m* ( n1 n2 -- d )  2dup xor >r  abs swap abs um*  r> ?dnegate ;

optimize-size optimize-if-roomy

\ Divide a double number to the remainder u2 and a double quotient.
: ud/mod ( ud1 u1 -- u2 ud2 )  >r 0 r@ um/mod  r> swap >r  um/mod r> ;
\ Divide to the remainder n2 and the quotient n3, rounded towards zero.
: sm/rem ( d n1 -- n2 n3 )
  2dup xor >r  over >r  abs >r dabs r> um/mod  swap r> ?negate  swap r> ?negate ;
\ Divide to the remainder n2 and the quotient n3, rounded down.
: fm/mod ( d n1 -- n2 n3 )
  dup >r sm/rem  over if  over r@ xor 0< if  1- swap r@ + swap  then then  r> drop ;
\ Multiply n1 by n2 to a double number, then divide by n3 to the remainder n4 and quotient n5.
: */mod ( n1 n2 n3 -- n4 n5 )  >r m* r> fm/mod ;
\ Multiply n1 by n2 to a double number, then divide by n3.
: */ ( n1 n2 n3 -- n4 )  */mod nip ;
