import sys

import serial
import seriallcd

display = seriallcd.Display(serial.Serial(sys.argv[1], 19200))
display.print("Old text")
display.clear()
display.set_backlight(seriallcd.LIGHT_ON)
display.set_mode(seriallcd.CURSOR_OFF, seriallcd.CHARACTER_BLINK)
display.println("Hello")
display.print("from")
display.move_cursor(1, 8)
display.print("Python")
