"""Runs a notebook on a Deno kernel: JSON in on standard input, and out with its outputs.

Usage: execute.py DENO FOLDER. An output that can be redrawn in place gets "live" in its metadata.
A cell with "stop" in its metadata has the stop button pressed: see Stop in check.ts.
"""

import asyncio
import json
import os
import sys
import tempfile
import time

import nbformat
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionComplete

# Deno's kernel can report "idle" before a cell's last outputs, which nbclient would then drop, errors
# included. The outputs do keep their order, so each cell is read up to this mark or to its error.
# A cell that does not parse sends neither, and fails by the timeout.
END = '\n;await Deno.jupyter.broadcast("cell_end", {});'
BETWEEN_PRESSES, SETTLE = 0.05, 0.3


class Client(NotebookClient):
    pressing = None

    async def press(self, times):
        """Returns the time of the first press."""
        first = time.monotonic()
        for _ in range(times):
            await self.km.interrupt_kernel()
            await asyncio.sleep(BETWEEN_PRESSES)
        return first

    async def async_execute_cell(self, cell, *arguments, **options):
        self.pressing, stop = None, cell.metadata.get("stop")
        await super().async_execute_cell(cell, *arguments, **options)
        ended = time.monotonic()
        if self.pressing:
            stop["seconds"] = ended - await self.pressing
        elif stop and "at" not in stop:
            await asyncio.sleep(SETTLE)
            await self.press(stop.get("times", 1))
        return cell

    def process_message(self, msg, cell, cell_index):
        kind, content = msg["msg_type"], msg["content"]
        if content.get("transient", {}).get("display_id"):
            content["metadata"] = {"live": True}
        stop = cell.metadata.get("stop", {})
        text = content.get("text") or content.get("data", {}).get("text/plain", "")
        if "at" in stop and stop["at"] in text and not self.pressing:
            self.pressing = asyncio.ensure_future(self.press(stop.get("times", 1)))
        if kind not in ("status", "cell_end"):
            super().process_message(msg, cell, cell_index)
        if kind in ("cell_end", "error"):
            raise CellExecutionComplete()


def main(deno, folder):
    notebook = nbformat.read(sys.stdin, as_version=4)
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    for cell in code:
        cell.source += END
    # A kernel spec of our own tests this very Deno, and leaves the user's specs alone.
    with tempfile.TemporaryDirectory() as home:
        spec = os.path.join(home, "kernels", "deno")
        os.makedirs(spec)
        with open(os.path.join(spec, "kernel.json"), "w") as file:
            argv = [deno, "jupyter", "--kernel", "--conn", "{connection_file}"]
            json.dump({"argv": argv, "display_name": "Deno", "language": "typescript"}, file)
        os.environ["JUPYTER_PATH"] = home
        Client(
            notebook,
            kernel_name="deno",
            timeout=240,
            iopub_timeout=30,
            raise_on_iopub_timeout=True,
            allow_errors=True,
            record_timing=False,
            resources={"metadata": {"path": folder}},
        ).execute()
    for cell in code:
        cell.source = cell.source[: -len(END)]
    nbformat.write(notebook, sys.stdout)


main(*sys.argv[1:])
