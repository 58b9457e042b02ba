"""Runs a notebook on a Deno kernel: JSON in on standard input, and out with its outputs.

Usage: execute.py DENO FOLDER. A cell tagged "interrupt" is interrupted at its second redrawing.
An output that can be redrawn in place gets "live" in its metadata.
"""

import asyncio
import json
import os
import sys
import tempfile

import nbformat
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionComplete

# Deno's kernel can report "idle" before a cell's last outputs, which nbclient would then drop, errors
# included. The outputs do keep their order, so each cell is read up to this mark or to its error.
# A cell that does not parse sends neither, and fails by the timeout.
END = '\n;await Deno.jupyter.broadcast("cell_end", {});'


class Client(NotebookClient):
    redrawings = 0

    def process_message(self, msg, cell, cell_index):
        kind, content = msg["msg_type"], msg["content"]
        if content.get("transient", {}).get("display_id"):
            content["metadata"] = {"live": True}
        if kind == "update_display_data" and "interrupt" in cell.metadata.get("tags", []):
            self.redrawings += 1
            if self.redrawings == 2:
                asyncio.ensure_future(self.km.interrupt_kernel())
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
