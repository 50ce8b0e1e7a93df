\ What `make hw BOARD=eater-sd` puts in the ROM. The assembler and the decompiler make way for the card.
\ hw.fs says how to add a module or your own source.

require core-ext
require exception
require double
require facility
require memory
require string
require search
require tools
require locals
require environment
require tali
require history
require fat
