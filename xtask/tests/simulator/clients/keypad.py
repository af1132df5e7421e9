import sys

import serial

port = serial.Serial(sys.argv[1], 9600, stopbits=2, timeout=60)
port.write(bytes([16]))
held = int.from_bytes(port.read(2), "little")
print("".join(key for bit, key in enumerate("123456789*0#") if held >> bit & 1))
