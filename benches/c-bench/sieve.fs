\ The primes up to 16,384, ten times over, with a byte for each odd number.
8191 constant size
create flags size allot

: strike ( limit step first -- )  begin  2 pick over u> while  0 over flags + c!  over +  repeat drop 2drop ;
: primes ( limit -- n )
  flags over 1 fill
  1 over 0 do  flags i + c@ if  over  i 2* 3 +  dup i +  strike  1+  then  loop nip ;
: bench ( -- checksum )  0  10 0 do  drop size primes  loop ;
