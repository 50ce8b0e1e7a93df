\ The File-Access word set, over the board's file driver, and words for whole files.

require core-ext
require exception
require common/building
require common/load

include file/requests.fs
s" include file/host.fs" kernel.HOST_STORAGE 0<> and evaluate
s" include file/streams.fs" kernel.OWN_SYSTEM 0<> and evaluate
s" include file/kernal.fs  include file/commodore.fs" kernel.C64 0<> and evaluate
s" include file/cio.fs" kernel.ATARI 0<> and evaluate
s" include file/sequential.fs" kernel.OWN_SYSTEM 0<> and evaluate
include file/access.fs
include file/reading.fs
include file/names.fs
include file/source.fs
include file/whole.fs
s" require fat" kernel.CARD_MASK 0<> and evaluate
