\ The Mandelbrot set on a grid of 24 by 16 points. The checksum is the number of steps.
require float

fvariable cx  fvariable cy

: steps ( -- u )
  0e 0e  20 0 do
    fover fdup f*  fover fdup f*  fover fover f+ 4e f> if  fdrop fdrop fdrop fdrop i unloop exit  then
    f- cx f@ f+  frot frot f* fdup f+ cy f@ f+
  loop  fdrop fdrop 20 ;

: bench ( -- checksum )
  0  16 0 do
    i s>f 0.1437e f* 1.1e f- cy f!
    24 0 do  i s>f 0.1171e f* 2.05e f- cx f!  steps +  loop
  loop ;
