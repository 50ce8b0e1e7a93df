\ A screen editor with the keys of vi, for an ANSI terminal or the C64's screen.

require core-ext
require facility
require memory
require common/building
require common/devices
kernel.ATARI 0= board-needs the editor does not know the Atari's screen
s" require file" kernel.FILES 0<> and evaluate

\ The cell that holds the address of the editor's buffer. If that is 0, VI takes one from the heap.
variable bufstart ( -- a-addr )
\ The cell that holds the size of the editor's buffer. If that is 0, VI takes half of the free memory.
\ VI moves the text if either cell has changed.
variable bufsize ( -- a-addr )

include vi/text.fs
s" include vi/c64.fs" kernel.C64 0<> and evaluate
s" include vi/ansi.fs" kernel.C64 0= and evaluate
include vi/view.fs
include vi/motions.fs
include vi/changes.fs
s" include vi/files.fs"  s" file-driver" find-name 0<> and evaluate
s" include vi/no-files.fs"  s" file-driver" find-name 0= and evaluate
include vi/commands.fs
include vi/keyboard.fs
include vi/keys.fs
include vi/session.fs

\ Edit the file that is named, or with no name on the stack go on with the text in the buffer.
: vi ( i*x | i*x c-addr u -- j*x )
  running? abort" the text is running"  place-text
  depth 1 > if visit else visit-noname then  edit-text ;
