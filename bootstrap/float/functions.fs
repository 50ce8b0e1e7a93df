\ The functions, worked out in the wide numbers of kernel/float/wide.s. W: shows their stack.

private
optimize-speed
: quickly ( -- ) ( F: r -- ) ( W: -- w )  0 (wide) ; inlined
: w-sign ( -- c-addr )  [ kernel.wa kernel.WIDE_SIGN + ] literal ; inlined
: ?wnegate ( x -- ) ( W: w1 -- w2 )  if  w-sign c@ $80 xor w-sign c!  then ;
\ Take the sign off.
: wabs ( -- flag ) ( W: w1 -- w2 )  w-sign c@ 127 >  0 w-sign c! ;
: -square ( -- ) ( W: w1 -- w2 )  wdup w*  $80 w-sign c! ;
: times-series ( addr -- ) ( W: w1 -- w2 )  wdup -square (series) w* ;

\ The sine of an angle that (OCTANT) has split.
: octant-sine ( u -- ) ( W: w1 -- w2 )
  dup 1+ 2 and if  -square kernel.cosine_series (series)  else  kernel.sine_series times-series  then
  4 and ?wnegate ;

public
\ The sine of an angle in radians.
: fsin ( -- ) ( F: r1 -- r2 )  quickly wabs 4 and (octant) + octant-sine (w>f) ;
\ The cosine.
: fcos ( -- ) ( F: r1 -- r2 )  quickly wabs drop (octant) 2 + octant-sine (w>f) ;
\ The natural logarithm.
: fln ( -- ) ( F: r1 -- r2 )  quickly wln (w>f) ;
\ e to the power r1.
: fexp ( -- ) ( F: r1 -- r2 )  quickly wexp (w>f) ;

optimize-size private
: carefully ( -- ) ( F: r -- ) ( W: -- w )  1 (wide) ;
: w-exponent ( -- a-addr )  [ kernel.wa kernel.WIDE_EXPONENT + ] literal ; inlined
\ The power of two that the top number is at least.
: magnitude ( -- n )  w-exponent @ kernel.FLOAT_BIAS - ;
: wscale ( n -- ) ( W: w1 -- w2 )  w-exponent +! ;
: w2* ( -- ) ( W: w1 -- w2 )  1 wscale ;
: w2/ ( -- ) ( W: w1 -- w2 )  -1 wscale ;
: wnegate ( -- ) ( W: w1 -- w2 )  true ?wnegate ;
: w1 ( -- ) ( W: -- w )  kernel.wide_one w@ ;
: w1+ ( -- ) ( W: w1 -- w2 )  w1 w+ ;
: w1- ( -- ) ( W: w1 -- w2 )  w1 wnegate w+ ;
: 1-w ( -- ) ( W: w1 -- w2 )  wnegate w1+ ;
: w2+ ( -- ) ( W: w1 -- w2 )  w1 w2* w+ ;
\ Multiplied by 2^n.
: wpi ( n -- ) ( W: -- w )  kernel.wide_pi w@ wscale ;
: give-signed ( flag -- ) ( F: -- r ) ( W: w -- )  ?wnegate (w>f) ;
\ One step of Newton's method, from the root of a float.
: wsqrt ( -- ) ( W: w1 -- w2 )
  magnitude 2/ dup -2 * wscale  (w>f) fsqrt fdup (f>w) w/ (f>w) w+  1- wscale ;

: sine-cosine ( -- ) ( F: r -- ) ( W: -- w1 w2 )
  quickly wabs (octant) wdup  dup 2 + octant-sine wswap  swap 4 and + octant-sine wswap ;

\ For w1 from 0 to 2.
: watan ( -- ) ( W: w1 -- w2 )
  magnitude -2 > dup if  wdup w1- wswap w1+ w/  then
  kernel.arctangent_series times-series  if  -2 wpi w+  then ;
: give-angle ( -- ) ( F: -- r ) ( W: w1 w2 -- )
  wabs magnitude  wswap wabs -rot magnitude
  dup -512 < if  2drop
  else  < dup 0= if wswap then  w/ watan  if  wnegate -1 wpi w+  then  then
  if  wnegate 0 wpi w+  then  give-signed ;
\ The other side of a right triangle whose longest is 1.
: other-side ( -- ) ( W: w1 -- w1 w2 )  wdup wdup 1-w wswap w1+ w* wsqrt ;

: wexpm1 ( -- ) ( W: w1 -- w2 )  magnitude -4 < if  wdup kernel.expm1_series (series) w*  else  wexp w1-  then ;
: wlnp1 ( -- ) ( W: w1 -- w2 )  magnitude -5 < if  (wln1p)  else  w1+ wln  then ;
: whole? ( -- flag ) ( F: r -- )  fdup fround f= ;

public
\ The ratio of a circle's circumference to its diameter.
: pi ( -- ) ( F: -- r )  $0fdb $4049 (bits>f) ;
\ The sine and the cosine.
: fsincos ( -- ) ( F: r1 -- r2 r3 )  sine-cosine (w>f) wdrop (w>f) fswap ;
\ The tangent.
: ftan ( -- ) ( F: r1 -- r2 )  sine-cosine w/ (w>f) ;
\ The angle from -pi to pi of the point whose x is r2 and whose y is r1.
: fatan2 ( -- ) ( F: r1 r2 -- r3 )  fswap quickly (f>w) give-angle ;
\ The angle whose tangent is r1.
: fatan ( -- ) ( F: r1 -- r2 )  quickly w1 give-angle ;
\ The angle whose sine is r1.
: fasin ( -- ) ( F: r1 -- r2 )  quickly other-side give-angle ;
\ The angle whose cosine is r1.
: facos ( -- ) ( F: r1 -- r2 )  quickly other-side wswap give-angle ;

\ The logarithm to base ten.
: flog ( -- ) ( F: r1 -- r2 )  carefully wln kernel.wide_ln10 w@ w/ (w>f) ;
\ Ten to the power r1.
: falog ( -- ) ( F: r1 -- r2 )  carefully kernel.wide_ln10 w@ w* wexp (w>f) ;
\ The natural logarithm of one more than r1, which is exact for a small r1 too.
: flnp1 ( -- ) ( F: r1 -- r2 )  carefully wlnp1 (w>f) ;
\ One less than e to the power r1, which is exact for a small r1 too.
: fexpm1 ( -- ) ( F: r1 -- r2 )  carefully wexpm1 (w>f) ;
\ r1 to the power r2. A negative r1 needs a whole r2.
: f** ( -- ) ( F: r1 r2 -- r3 )
  fdup whole?  fdup 0 $3f00 (bits>f) f* whole? 0= over and  fswap
  swap fdup finite? 0= or if  unsigned and  then
  fover f0=  fdup 1e f= or if  fdrop fdrop 1e ?fnegate exit  then
  carefully wln (f>w) w* wexp give-signed ;

\ The hyperbolic sine.
: fsinh ( -- ) ( F: r1 -- r2 )  carefully wabs wexpm1 wdup wdup w1+ w/ w+ w2/ give-signed ;
\ The hyperbolic cosine.
: fcosh ( -- ) ( F: r1 -- r2 )  quickly wexp wdup w1 wswap w/ w+ w2/ (w>f) ;
\ The hyperbolic tangent.
: ftanh ( -- ) ( F: r1 -- r2 )  carefully wabs w2* wexpm1 wdup w2+ w/ give-signed ;
\ The number whose hyperbolic sine is r1.
: fasinh ( -- ) ( F: r1 -- r2 )  carefully wabs wdup wdup w* wdup w1+ wsqrt w1+ w/ w+ wlnp1 give-signed ;
\ The number whose hyperbolic cosine is r1.
: facosh ( -- ) ( F: r1 -- r2 )
  carefully w1- wabs if  true kernel.wide_invalid c!  then  wdup wdup w2+ w* wsqrt w+ wlnp1 (w>f) ;
\ The number whose hyperbolic tangent is r1.
: fatanh ( -- ) ( F: r1 -- r2 )  carefully wabs wdup 1-w w/ w2* wlnp1 w2/ give-signed ;
