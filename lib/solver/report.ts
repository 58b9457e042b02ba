/** The result of a solve. */

import { growthNeeded } from "../certify/evidence.ts";
import { FALSE_COPY, wantsPerronRoot } from "../certify/perron.ts";
import { judge } from "../certify/status.ts";
import type { Operator } from "../operators/operator.ts";
import { pencilOf, storedOf } from "../problem/factorizer.ts";
import { excessOf } from "../problem/pairs.ts";
import type { Ledger } from "./ledger.ts";
import type { Settings } from "./options.ts";
import { Result, Verification } from "./records.ts";
import type { Answer } from "./ways/way.ts";

export function report(A: Operator, settings: Settings, ledger: Ledger, answer: Answer): Result {
  const { request, verify, factorize, free, B } = settings, { attempts, cycles } = ledger.history;
  const { pairs, pairs: { values, vectors, residuals, tolerances, conditions } } = answer;
  const isDone = answer.stop === "clear" || answer.stop === "found";
  const [status, reason] = judge(answer, {
    ...settings,
    nev: request.interval ? null : request.nev,
    isDegreeFixed: !free.degree,
    isInterior: request.which === "SM",
    factorization: isDone
      ? "allowed"
      : !pencilOf(A, B, false)
      ? "impossible"
      : factorize
      ? "allowed"
      : "forbidden",
  });
  const stored = answer.hasCopy && !B && storedOf(A);
  const falseCopy = stored && wantsPerronRoot(stored, settings.selection) ? [FALSE_COPY] : [];
  return new Result({
    values,
    vectors,
    residuals,
    tolerances,
    conditions,
    status,
    work: ledger.work,
    warnings: [...status === "converged" ? [] : [reason], ...answer.caveats, ...falseCopy],
    method: answer.isDense ? "dense" : "arnoldi",
    transform: answer.isDense ? "none" : attempts.at(-1)?.transform ?? "none",
    schur: pairs.schur,
    slices: answer.slices,
    history: { attempts: [...attempts], cycles: [...cycles] },
    verification: !verify ? null : new Verification({
      confirmed: status === "converged",
      method: status === "converged" ? answer.proof!.method : "search",
      reason,
      edge: excessOf(pairs) <= 1 ? values.at(-1) ?? null : null,
      needed: growthNeeded(A.n),
      searches: answer.searches,
    }),
    request: request.interval ? { ...request, nev: values.length } : request,
  });
}
