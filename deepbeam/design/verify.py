"""The way in: a model goes in, and its checks come out."""

from __future__ import annotations

from deepbeam.design.detailing.checks import detailing_checks
from deepbeam.design.loading.combinations import Combination, combinations_of
from deepbeam.design.member.basis import Basis
from deepbeam.design.member.reading import basis_of
from deepbeam.design.member.scope import require_in_scope
from deepbeam.design.records import Findings, Service, Strength, worst_of
from deepbeam.design.service.checks import judge_service
from deepbeam.design.service.runs import serve
from deepbeam.design.strength.checks import judge_strength
from deepbeam.modelfile.resolve.model import Resolved
from deepbeam.parallel import Job, OnRun, run_all
from fem.discretisation.discretise import discretise


def findings_of(model: Resolved, jobs: int | None = 1, on_run: OnRun | None = None) -> Findings:
    """Every check of a model, with its utilisation. It makes no verdict in words, and no file."""
    model.require_sizes()
    basis = checkable(model)
    return gathered(basis, *judged(basis, *combinations_of(basis), jobs, on_run))


def checkable(model: Resolved) -> Basis:
    basis = basis_of(model)
    require_in_scope(basis)
    discretise(basis.model)  # a mechanism or a bad mesh is refused before any process starts
    return basis


def judged(
    basis: Basis,
    for_strength: list[Combination],
    for_service: list[Combination],
    jobs: int | None,
    on_run: OnRun | None = None,
) -> tuple[list[Strength], list[Service]]:
    work: list[Job] = [  # the longest first
        *((serve, (basis, one, long)) for one in for_service for long in (False, True)),
        *((judge_strength, (basis, one)) for one in for_strength),
    ]
    left = iter(run_all(work, jobs, on_run))
    service = [judge_service(basis, one, next(left), next(left)) for one in for_service]
    return list(left), service


def gathered(basis: Basis, strength: list[Strength], service: list[Service]) -> Findings:
    of_runs = [found.checks for found in strength] + [found.checks for found in service]
    checks = [
        *(found.check for found in strength),
        *worst_of(check for own in of_runs for check in own),
        *detailing_checks(basis, strength),
    ]
    return Findings(basis, strength, service, checks)
