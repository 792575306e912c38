"""With this folder on its path, a process of the product starts with its clock moved."""

import os
import time

import time_machine

time_machine.travel(time.time() + float(os.environ["VEEDOR_TEST_CLOCK_SHIFT"])).start()
