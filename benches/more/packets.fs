\ Frames on a noisy serial line: a receiver whose states are a table of tokens, and DEFERs that change.
$7e constant fence  $7d constant escape
0 constant hunting  1 constant sizing  2 constant reading  3 constant checking
hunting value phase  false value escaped?
create payload 32 allot  variable wanted  variable held  variable parity
variable good  variable bad  variable digest  variable clock
defer deliver  defer transmit

: reject ( -- )  1 bad +!  hunting to phase ;
: hunt ( c -- )  drop ;
: size ( c -- )  dup 1 33 within if  dup wanted !  parity !  0 held !  reading to phase  else  drop reject  then ;
: read ( c -- )
  dup parity +!  payload held @ + c!  1 held +!  held @ wanted @ = if  checking to phase  then ;
: check ( c -- )
  parity @ + 255 and if  reject  else  1 good +!  payload held @ deliver  hunting to phase  then ;
create phases  ' hunt , ' size , ' read , ' check ,
: receive ( c -- )
  dup fence = if  drop  sizing to phase  false to escaped?  exit  then
  dup escape = if  drop  true to escaped?  exit  then
  escaped? if  $20 xor  false to escaped?  then  phase cells phases + @ execute ;

: summed ( addr u -- )  0 ?do  count digest +!  loop drop ;
: folded ( addr u -- )  over + swap ?do  digest @ 2* i c@ xor digest !  loop ;
: garble ( c -- )  1 clock +!  clock @ 63 and 0= if  4 xor  then  receive ;

: stuffed ( c -- )  255 and  dup escape fence 1+ within if  escape transmit  $20 xor  then  transmit ;
: send ( first u -- )
  fence transmit  dup stuffed  dup 0 do  over i 7 * + dup stuffed +  loop  negate stuffed drop ;
: burst ( -- )  90 0 do  i 5 *  i 31 and 1+ send  loop ;
: bench ( -- checksum )
  0 good !  0 bad !  0 digest !  0 clock !
  ['] receive is transmit  ['] summed is deliver  burst  ['] folded is deliver  burst
  ['] garble is transmit  ['] summed is deliver  burst
  digest @ good @ 100 * + bad @ + ;
