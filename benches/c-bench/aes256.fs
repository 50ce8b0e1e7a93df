\ AES-256 (FIPS-197) in CBC mode over 8 KiB, a byte at a time. The checksum is of the last block.
: noise, ( u -- )  1 swap 0 do  25173 * 13849 +  dup 8 rshift c,  loop drop ;
8192 constant size  create data  size noise,

\ The key and the first vector are those of NIST SP 800-38A, F.2.5.
hex
create secret  60 c, 3d c, eb c, 10 c, 15 c, ca c, 71 c, be c, 2b c, 73 c, ae c, f0 c, 85 c, 7d c, 77 c, 81 c,
               1f c, 35 c, 2c c, 07 c, 3b c, 61 c, 08 c, d7 c, 2d c, 98 c, 10 c, a3 c, 09 c, 14 c, df c, f4 c,
create vector  00 c, 01 c, 02 c, 03 c, 04 c, 05 c, 06 c, 07 c, 08 c, 09 c, 0a c, 0b c, 0c c, 0d c, 0e c, 0f c,
decimal

: twice ( c -- c' )  2* dup 256 and if  $11b xor  then ;

\ The S-box is worked out while the file is read. The powers of 3 give each byte's inverse.
: powers, ( -- )  1 256 0 do  dup c,  dup twice xor  loop drop ;
create powers powers,
: affine ( c -- c' )  dup 4 0 do  2* tuck xor swap  loop drop  dup 8 rshift xor $63 xor 255 and ;
create sbox 256 allot
: fill-sbox ( -- )  $63 sbox c!  255 0 do  powers 255 + i - c@ affine  powers i + c@ sbox + c!  loop ;
fill-sbox

: boxed ( c -- c' )  sbox + c@ ;
: toggle ( c addr -- )  tuck c@ xor swap c! ;
: box-all ( addr u -- )  0 do  dup i + c@ boxed  over i + c!  loop drop ;
: toggle-all ( from onto u -- )  0 do  over i + c@  over i + toggle  loop 2drop ;

create schedule 240 allot
: spin {: w -- :}  w c@  w 1+ w 3 move  w 3 + c! ;
: expand ( key -- )
  schedule 32 move
  60 8 do
    i 4 * schedule +  dup 4 - over 4 move
    i 7 and 0= if  dup spin  dup 4 box-all  1 i 3 rshift 1- lshift over toggle  then
    i 7 and 4 = if  dup 4 box-all  then
    dup 32 - swap 4 toggle-all
  loop ;

: add-key ( block round -- )  16 * schedule + swap 16 toggle-all ;
: shift-rows {: s -- :}
  s 1 + c@  s 5 + c@ s 1 + c!  s 9 + c@ s 5 + c!  s 13 + c@ s 9 + c!  s 13 + c!
  s 2 + c@  s 10 + c@ s 2 + c!  s 10 + c!  s 6 + c@  s 14 + c@ s 6 + c!  s 14 + c!
  s 15 + c@  s 11 + c@ s 15 + c!  s 7 + c@ s 11 + c!  s 3 + c@ s 7 + c!  s 3 + c! ;
: blend ( all c next -- c' )  over xor twice xor xor ;
: mix-column ( addr -- )
  dup c@ over 1+ c@ 2 pick 2 + c@ 3 pick 3 + c@ {: s a b c d | all :}
  a b xor c xor d xor to all
  all a b blend s c!  all b c blend s 1+ c!  all c d blend s 2 + c!  all d a blend s 3 + c! ;
: mix-columns ( block -- )  16 0 do  dup i + mix-column  4 +loop drop ;

: encrypt {: block -- :}
  block 0 add-key
  15 1 do  block 16 box-all  block shift-rows  i 14 < if  block mix-columns  then  block i add-key  loop ;
: chain ( vector addr u -- last )  over + swap do  i 16 toggle-all  i encrypt  i  16 +loop ;

: bench ( -- checksum )
  secret expand  vector data size chain  0  16 0 do  3 * over i + c@ +  loop nip ;
