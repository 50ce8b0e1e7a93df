\ Twenty steps of five bodies under gravity. The checksum is the sum of their places, in hundredths.
require float

0  ffield: x  ffield: y  ffield: z  ffield: vx  ffield: vy  ffield: vz  ffield: mass  constant /body
5 constant #bodies
create bodies  #bodies /body * allot
: body ( u -- body )  /body * bodies + ;

0.01e fconstant dt
fvariable dx  fvariable dy  fvariable dz

: f+! ( f-addr -- ) ( F: r -- )  dup f@ f+ f! ;
: squared ( f-addr -- ) ( F: -- r )  f@ fdup f* ;

: place-body ( u -- )
  dup s>f body >r
  fdup 1.37e f* r@ x f!  fdup fdup f* 0.41e f* 1.9e f- r@ y f!  0.73e fover 0.29e f* f- r@ z f!
  fdup 0.113e f* r@ vx f!  0.57e fover 0.31e f* f- r@ vy f!  0.077e r@ vz f!
  1.7e f* 2.3e f+ r> mass f! ;

: pull ( body -- ) ( F: r -- )  fdup dx f@ f* dup vx f+!  fdup dy f@ f* dup vy f+!  dz f@ f* vz f+! ;
: attract ( body1 body2 -- )
  over x f@ dup x f@ f- dx f!  over y f@ dup y f@ f- dy f!  over z f@ dup z f@ f- dz f!
  dt  dx squared dy squared f+ dz squared f+  fdup fsqrt f* f/
  fdup dup mass f@ f* fnegate over pull  swap mass f@ f* pull ;
: drift ( body -- )  dup vx f@ dt f* dup x f+!  dup vy f@ dt f* dup y f+!  dup vz f@ dt f* z f+! ;
: step ( -- )
  #bodies 0 do  #bodies i 1+ ?do  j body i body attract  loop  loop
  #bodies 0 do  i body drift  loop ;

: bench ( -- checksum )
  #bodies 0 do  i place-body  loop  20 0 do  step  loop
  0e  #bodies 0 do  i body  dup x f@ f+  dup y f@ f+  z f@ f+  loop  100e f* f>s ;
