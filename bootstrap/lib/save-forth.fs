\ Saving the C64's whole system as a program.

require common/devices
kernel.C64 board-needs this module is for the Commodore 64: build with --board c64
require file

\ The cell that holds the word to run at start-up, before the prompt, or 0.
kernel.start constant start ( -- a-addr )

private
\ The pieces, as kernel/loader.s takes them. The free memory between HERE and the heap is left out.
: pointer-piece ( -- addr u )  kernel.dp 2 ;
: low-piece ( -- addr u )  kernel.RAM_START here over - ;
: high-piece ( -- addr u )  kernel.dp_limit @  [ kernel.boot_table 8 + ] literal over - ;
: save-record ( addr1 addr2 u -- )  -rot swap save-cell save-cell save-cell ;
: save-loader ( -- )
  kernel.LOAD_ADDRESS save-cell  kernel.loader_code kernel.LOADER_SIZE save-bytes  kernel.resume_saved save-cell
  kernel.LOADER_END 2 +  dup low-piece nip + high-piece save-record  low-piece save-record
  kernel.LOADER_END pointer-piece save-record ;

public
\ Save all that is in memory as a program that LOADs and RUNs. If that fails, an old file is left whole.
: save-forth ( c-addr u -- )
  dup begin-save save-loader  pointer-piece save-bytes low-piece save-bytes high-piece save-bytes  end-save throw ;
