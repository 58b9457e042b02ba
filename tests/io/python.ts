/** SciPy, as the independent reader and writer. */

/** The interpreter in PYTHON, or else the first on this machine that has SciPy. */
export const python = [Deno.env.get("PYTHON") ?? ["python3", "/usr/bin/python3"]].flat()
  .find((command) => {
    const probe = "import importlib.util as u, sys; sys.exit(u.find_spec('scipy') is None)";
    try {
      return new Deno.Command(command, { args: ["-c", probe] }).outputSync().success;
    } catch {
      return false;
    }
  });

/** Runs `script` in `folder`, and parses what it prints as JSON. */
export async function runPython(script: string, folder: string) {
  const imports = "import json, numpy as np, scipy, scipy.io as sio, scipy.sparse as sp\n";
  const command = new Deno.Command(python!, { args: ["-c", imports + script], cwd: folder });
  const { success, stdout, stderr } = await command.output();
  if (!success) throw new Error(new TextDecoder().decode(stderr));
  return JSON.parse(new TextDecoder().decode(stdout));
}
