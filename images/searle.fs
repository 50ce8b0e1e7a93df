\ What `make hw BOARD=searle` puts in the 16 KiB ROM of searle. The default modules do not fit,
\ so it names its own. hw.fs says how to add a module or your own source.

require core-ext
require exception
require tools
require double
require memory
require environment
