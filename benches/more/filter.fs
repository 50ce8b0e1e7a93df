\ A sound's path in fixed point: an oscillator, a FIR filter, a resonator and a level meter, by M* and */.
\ The checksum is for a system whose division is floored.
8 constant #taps
create taps  -310 , 520 , 2870 , 5112 , 5112 , 2870 , 520 , -310 ,
create history #taps cells allot
variable sine  variable cosine  variable ramp
variable y1  variable y2  variable peak  2variable energy

: scaled ( n fraction -- n' )  16384 */ ;
: q14 ( d -- n )  d2* d2* nip ;
: rotate ( -- )  sine @ 3196 scaled negate cosine +!  cosine @ 3196 scaled sine +! ;
: sawtooth ( -- n )  ramp @ 731 + 4095 and dup ramp !  2048 - ;
: oscillator ( -- n )  rotate  sine @ 3 5 */ sawtooth + ;

: shift-in ( n -- )  history dup cell+ #taps 1- cells move  history ! ;
: smooth ( n -- n' )
  shift-in  0.  #taps 0 do  history i cells + @  taps i cells + @  m* d+  loop  q14 ;
: resonate ( n -- n' )
  2000 m*  y1 @ 26000 m* d+  y2 @ 12500 m* d-  q14  y1 @ y2 !  dup y1 ! ;
: clip ( n -- n' )  -4000 max 4000 min ;
: meter ( n -- )
  dup abs peak @ 15 16 */ max peak !  dup m* energy 2@ d+ energy 2! ;

: silence ( -- )
  history #taps cells 0 fill  0 y1 !  0 y2 !  0 peak !  0. energy 2!  0 sine !  9000 cosine !  0 ramp ! ;
: bench ( -- checksum )
  silence  0  200 0 do  oscillator smooth resonate clip  dup meter  swap 3 * +  loop
  peak @ +  energy 2@ 30000 um/mod xor + ;
