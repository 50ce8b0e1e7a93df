\ The primes up to 32,002, four times over, with a bit for each odd number.
16000 constant size
create flags size 8 / 1+ allot
create masks  1 c, 2 c, 4 c, 8 c, 16 c, 32 c, 64 c, 128 c,

: locate ( n -- mask addr )  dup 7 and masks + c@  swap 3 rshift flags + ;
: standing? ( n -- x )  locate c@ and ;
: topple ( n -- )  locate  swap invert over c@ and  swap c! ;

: strike ( limit step first -- )  begin  2 pick over u> while  dup topple  over +  repeat drop 2drop ;
: primes ( limit -- n )
  flags over 3 rshift 1+ 255 fill
  1 over 0 do  i standing? if  over  i 2* 3 +  dup i +  strike  1+  then  loop nip ;
: bench ( -- checksum )  0  4 0 do  drop size primes  loop ;
