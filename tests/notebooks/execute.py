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


class Client(NotebookClient):
    redrawings = 0

    def process_message(self, msg, cell, cell_index):
        if msg["content"].get("transient", {}).get("display_id"):
            msg["content"]["metadata"] = {"live": True}
        if msg["msg_type"] == "update_display_data" and "interrupt" in cell.metadata.get("tags", []):
            self.redrawings += 1
            if self.redrawings == 2:
                asyncio.ensure_future(self.km.interrupt_kernel())
        return super().process_message(msg, cell, cell_index)


def main(deno, folder):
    notebook = nbformat.read(sys.stdin, as_version=4)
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
            allow_errors=True,
            record_timing=False,
            resources={"metadata": {"path": folder}},
        ).execute()
    nbformat.write(notebook, sys.stdout)


main(*sys.argv[1:])
