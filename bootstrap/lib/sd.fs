\ The sectors of an SD or SDHC card on the SPI bus.

require common/devices
kernel.CARD_MASK board-needs this board's file has no device of kind "sd"
require spi

-280 message no card
-281 message card has failed
-282 message card is protected

private
512 constant /sector inlined
variable card-started
\ Whether an address counts sectors or bytes, and whether the card refuses to be written.
variable card-is-large
variable card-is-protected

: card-byte ( -- char )  $ff (spi) ;
optimize-speed
: card-cell ( -- x )  card-byte 8 lshift card-byte or ;
: card-select! ( flag -- )  0= kernel.CARD_MASK kernel.CARD_PORT (bits!) ;
\ A card lets go of MISO only at the next clock.
: release-card ( -- )  0 card-select!  card-byte drop ; never-native
: card-fails-if ( x n -- )  swap if  0 card-started !  release-card dup throw  then drop ; never-native
\ With no card, every bit is high.
: check-answer ( char1 char2 -- )  over $ff = -280 card-fails-if  - -281 card-fails-if ; never-native
: card-order ( ud char -- )  true card-select!  (sd-command) 0 check-answer ;
: await-block ( -- )  $ff kernel.SPI_PATIENCE (spi-skip) $fe check-answer ;
optimize-size
: check-card ( -- )
  0 0 13 card-order  card-byte dup $20 and -282 card-fails-if  0 check-answer  release-card ; never-native
optimize-speed
: card-address ( ud1 -- ud2 )  card-is-large @ 0= if  9 lshift over 7 rshift or swap 9 lshift swap  then ;

optimize-size
\ A card needs 74 clocks before its first command, and may miss some commands after a reset of the board.
: reset-card ( -- )
  spi-start  0 card-select!  true kernel.CARD_MASK kernel.CARD_DDR (bits!)  10 0 do release-card loop
  true card-select!  8 begin  1- dup 0= -280 card-fails-if  0 0 0 (sd-command) 1 = until drop ;
\ x is the bit that asks for high capacity, unless the card is too old to know of that.
: offer-voltage ( -- x )
  $1aa 0 8 (sd-command) 1 = dup if  card-cell drop  card-cell $fff and $1aa check-answer  then  $4000 and ;
: await-start ( x -- )
  [ kernel.SPI_PATIENCE 3 rshift ] literal begin
    1- dup 0= -281 card-fails-if  0 0 55 (sd-command) drop  over 0 swap 41 (sd-command) 0=
  until 2drop ;
: ask-protection ( -- )
  0 0 9 card-order await-block  7 0 do card-cell drop loop  card-cell $3000 and card-is-protected !  card-cell drop ;

public
\ Start the card that is in the socket. The words below do this when they must.
: sd-start ( -- )
  reset-card  offer-voltage dup await-start
  dup if  0 0 58 card-order  card-cell and  card-cell drop  then  card-is-large !
  /sector 0 16 card-order  ask-protection  release-card  true card-started ! ; never-native

private
: need-card ( -- )  card-started @ 0= if sd-start then ;
: check-unprotected ( -- )  card-is-protected @ -282 throw-if ;

public
optimize-speed
\ Read the 512 bytes of sector ud.
: sd-read ( addr ud -- )
  need-card  card-address 17 card-order await-block  /sector (spi-read)
  \ A card that was pulled meanwhile has sent no checksum.
  card-cell 1+ if  release-card  else  check-card  then ;
optimize-size
\ Write them.
: sd-write ( addr ud -- )
  need-card check-unprotected  card-address 24 card-order  card-byte drop  $fe (spi) drop
  /sector (spi-write)  card-cell drop  $ff 8 (spi-skip) dup $ff <> if  $1f and  then  5 check-answer
  0 kernel.SPI_PATIENCE (spi-skip) 0= -281 card-fails-if  check-card ;
