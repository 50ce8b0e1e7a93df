\ An SPI bus in mode 0, on the pins that the board's file names. Select a chip with a pin of your own.

require common/devices
kernel.SPI_CLOCK_MASK board-needs this board's file has no device of kind "spi"

\ Make the clock and MOSI outputs, and MISO an input.
: spi-start ( -- )
  kernel.SPI_MOSI_MASK [ kernel.SPI_CLOCK_MASK kernel.SPI_MOSI_MASK or ] literal tuck kernel.SPI_CLOCK_PORT (bits!)
  dup kernel.SPI_CLOCK_DDR (bits!)  0 kernel.SPI_MISO_MASK kernel.SPI_MISO_DDR (bits!) ;
\ Send a byte, highest bit first, and give the one that comes meanwhile.
: spi-exchange ( char1 -- char2 )  (spi) ;
\ Send a string.
: spi-write ( c-addr u -- )  (spi-write) ;
\ Fill a string with the bytes that come while $FF is sent.
: spi-read ( c-addr u -- )  (spi-read) ;
