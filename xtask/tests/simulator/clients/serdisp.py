import sys

import serial

port = serial.Serial(sys.argv[1], 9600, timeout=60)
for command in ["D1:Hello", "D3:Nowhere", "D2:from Python"]:
    port.write(command.encode() + b"\r")
    print(command, "->", port.read_until(b"\r").decode().strip())
