\ The data of prelude.fs as parts of one table of 1,246 bytes, `world`, for images that have no prompt.
world constant a  world 2 + constant b  world 4 + constant small  world 6 + constant p
world 8 + constant pair  world 12 + constant tickets  world 14 + constant slots
world 46 + constant bytes  world 646 + constant table
: ticket ( -- n )  tickets @  1 tickets +! ;
: slot ( u -- addr )  cells slots + ;

: fresh ( -- )
  0 a !  0 b !  0 small !  bytes p !  0 to v  0 to u  2 1 pair 2!  250 tickets !
  16 0 do  i i slot !  loop
  1200 0 do  i i * 3 rshift i 7 * xor  bytes i + c!  loop ;

: survey ( -- )
  a @ .  b @ .  small @ .  v .  u .  p @ bytes - .  0 1238 0 do  3 * pair i + c@ +  loop . ;
: try ( i*x xt -- )
  catch ?dup if  ." threw" .  begin depth while drop repeat  then
  begin depth while . repeat ;
