\ Comparing and rounding. The stack words and the arithmetic are in the kernel.

\ Compile code that pushes r.
: fliteral ( -- ) ( F: r -- )  (f>bits) postpone 2literal postpone (bits>f) ; compiler

optimize-if-roomy
\ The number that is equal to n.
: s>f ( n -- ) ( F: -- r )  s>d d>f ;
\ The whole part of a number. Throw -11 if it fits neither signed nor unsigned.
: f>s ( -- n ) ( F: r -- )  f>d dup if  over 0< xor -11 throw-if exit  then  drop ;

private
: stands? ( x -- flag ) ( F: r1 r2 -- )  (fcompare) and 0<> ;
: 0e ( -- ) ( F: -- r )  0 0 (bits>f) ;
: 1e ( -- ) ( F: -- r )  0 $3f80 (bits>f) ;

public
\ Is r1 less than r2? Like the other comparisons but F<>, it is false if either is a NaN.
: f< ( -- flag ) ( F: r1 r2 -- )  kernel.FLOAT_LESS stands? ;
\ Is r1 greater than r2?
: f> ( -- flag ) ( F: r1 r2 -- )  kernel.FLOAT_GREATER stands? ;
\ Are they equal? The two zeros are.
: f= ( -- flag ) ( F: r1 r2 -- )  kernel.FLOAT_EQUAL stands? ;
\ Is r1 at most r2?
: f<= ( -- flag ) ( F: r1 r2 -- )  [ kernel.FLOAT_LESS kernel.FLOAT_EQUAL or ] literal stands? ;
\ Is r1 at least r2?
: f>= ( -- flag ) ( F: r1 r2 -- )  [ kernel.FLOAT_GREATER kernel.FLOAT_EQUAL or ] literal stands? ;
\ Is it zero?
: f0= ( -- flag ) ( F: r -- )  (f>bits) 2* or 0= ;
optimize-size
\ Do they differ, or is either a NaN?
: f<> ( -- flag ) ( F: r1 r2 -- )  f= 0= ;
\ Is it below zero?
: f0< ( -- flag ) ( F: r -- )  0e f< ;
\ Is it above zero?
: f0> ( -- flag ) ( F: r -- )  0e f> ;

\ Copy the top two numbers.
: f2dup ( -- ) ( F: r1 r2 -- r1 r2 r1 r2 )  fover fover ;
\ Drop the second number.
: fnip ( -- ) ( F: r1 r2 -- r2 )  fswap fdrop ;
\ Copy the top number to under the second.
: ftuck ( -- ) ( F: r1 r2 -- r2 r1 r2 )  fswap fover ;

private
\ Take the sign bit off a number, and put one on.
: unsigned ( -- flag ) ( F: r1 -- r2 )  fdup (f>bits) nip 0< fabs ;
: ?fnegate ( flag -- ) ( F: r1 -- r2 )  if fnegate then ;
: choose ( flag -- ) ( F: r1 r2 -- r3 )  fover fdup f<> or if fswap then fdrop ;
: 2^23 ( -- ) ( F: -- r )  0 $4b00 (bits>f) ;

public
\ The greater of two numbers. If one is a NaN, the other.
: fmax ( -- ) ( F: r1 r2 -- r3 )  f2dup f< choose ;
\ The lesser of two numbers. If one is a NaN, the other.
: fmin ( -- ) ( F: r1 r2 -- r3 )  f2dup f> choose ;

\ The nearest whole number. A tie goes to the even one.
: fround ( -- ) ( F: r1 -- r2 )  unsigned  fdup 2^23 f< if  2^23 f+ 2^23 f-  then  ?fnegate ;
\ The greatest whole number that is not above r1.
: floor ( -- ) ( F: r1 -- r2 )  fdup fround ftuck f< if  1e f-  then ;
\ Round towards zero.
: ftrunc ( -- ) ( F: r1 -- r2 )  unsigned floor ?fnegate ;

\ Is r1 closer to r2 than r3? If r3 is zero, are their bits the same? If it is negative, is the difference less than
\ -r3 times the sum of their sizes?
: f~ ( -- flag ) ( F: r1 r2 r3 -- )
  fdup f0= if  fdrop (f>bits) (f>bits) d= exit  then
  unsigned (f>bits)  rot if  fover fabs fover fabs f+ (bits>f) f* (f>bits)  then  f- fabs (bits>f) f< ;
