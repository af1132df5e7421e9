"""The FuseSoC generator: runs `lcd-backpack verilog` with the given parameters as its flags."""

import shutil
import subprocess
import sys
from pathlib import Path

from fusesoc.capi2.generator import Generator

CHECKOUT = Path(__file__).resolve().parent.parent


class Export(Generator):
    def run(self):
        flags = []
        for name, value in (self.config or {}).items():
            if isinstance(value, list):
                value = ",".join(value)
            if value is not False:
                flags.append(f"--{name}" if value is True else f"--{name}={value}")
        file = (self.config or {}).get("name", "lcd_backpack") + ".v"
        program = ["lcd-backpack"] if shutil.which("lcd-backpack") else ["cargo", "xtask"]
        command = [*program, "verilog", *flags, "-o", Path(file).resolve()]
        status = subprocess.run(command, cwd=CHECKOUT, check=False).returncode
        if status:
            sys.exit(status)
        self.add_files([file], file_type="verilogSource-2005")


if __name__ == "__main__":
    export = Export()
    export.run()
    export.write()
