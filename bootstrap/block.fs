\ The Block word set, over the board's block driver: a file on the card or the simulator's block file if
\ there is one, and else a RAM disk.

require core-ext
require common/building
require common/load

include block/drivers.fs
s" include block/c65.fs" kernel.HOST_STORAGE 0<> and evaluate
s" include block/card.fs" kernel.CARD_MASK 0<> and evaluate
include block/buffers.fs
include block/source.fs
