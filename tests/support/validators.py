"""`shelfchain validators start`, run as its users run it, and a library on that network."""

import re
import shlex
import subprocess
from contextlib import contextmanager

from shelfchain.storage.folder import Folder

from .commands import SHELFCHAIN, until
from .in_process import command
from .real_library import ADMIN_PASSWORD
from .sandbox import run_sandbox


class Validators:
    def __init__(self, scratch, period):
        self.folder, self._log = scratch / "network", scratch / "network.log"
        with self._log.open("w") as log:
            arguments = ["validators", "start", "--data", self.folder, "--period", str(period)]
            self.process = subprocess.Popen([*SHELFCHAIN, *arguments], stdout=log, stderr=log)

    @property
    def output(self):
        assert self.process.poll() is None, self._last_words()
        return self._log.read_text()

    def _last_words(self):
        logs = [self._log, *sorted(self.folder.glob("*/node.log"))]
        return "\n".join(f"{log}:\n{log.read_text()[-1500:]}" for log in logs)

    @property
    def urls(self):
        return re.findall(r", at (http://\S+)", self.output)

    def pid(self, index):
        return int(re.findall(rf"Validator {index + 1} is (?:back, as )?process (\d+)", self.output)[-1])

    def init(self, data):
        """Runs the command that it printed."""
        printed = until(lambda: re.search(r"  (SHELFCHAIN_.*)\n\nCtrl-C", self.output), 240)[1]
        variable, _program, *arguments = shlex.split(printed)
        env = dict([variable.split("=", 1)], SHELFCHAIN_ADMIN_PASSWORD=ADMIN_PASSWORD)
        command(*(data if argument == "DIR" else argument for argument in arguments), env=env)


@contextmanager
def library_on_validators(scratch, period):
    validators = Validators(scratch, period)
    try:
        validators.init(scratch / "library")
        with run_sandbox(Folder(scratch / "library")) as site:
            yield site, validators
    finally:
        validators.process.terminate()
        validators.process.wait()
