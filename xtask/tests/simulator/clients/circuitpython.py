import busio
from adafruit_blinka.microcontroller.generic_linux.i2c import I2C as LinuxBus
from adafruit_character_lcd.character_lcd_i2c import Character_LCD_I2C


class NumberedBus(busio.I2C):
    """`board.I2C()` would be bus 1, which may be a real one."""

    def __init__(self, number):
        self._i2c = LinuxBus(number)


lcd = Character_LCD_I2C(NumberedBus(250), 16, 2)
lcd.backlight = True
lcd.create_char(1, [0, 10, 31, 31, 14, 4, 0, 0])
lcd.clear()
lcd.message = "Hello from\nCircuitPython \x01"
lcd.cursor_position(3, 0)
lcd.blink = True
