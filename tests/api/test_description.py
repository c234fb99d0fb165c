import os
from collections import Counter

import pytest
import schemathesis
from django.core import signals
from django.core.handlers.wsgi import WSGIHandler
from django.db import close_old_connections, transaction
from hypothesis import given, settings
from schemathesis import GenerationMode
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi import checks

from api.schemas.common import Output
from api.v1 import api as description_of_api
from certificates.documents.publishing import deferred
from regulations.efficiency.checking import Strict
from tests.api.client import one_of_each

CHECKS = [
    not_a_server_error,
    checks.status_code_conformance,
    checks.content_type_conformance,
    checks.response_schema_conformance,
]
# For each operation and mode. Raise it for a longer search.
EXAMPLES = int(os.environ.get("API_EXAMPLES", "5"))
RELEASED = """
book_survey calculate_eedi cancel_survey change_flag check_special_area check_stability
close_finding complete_survey confirm_miss declare_not_corrected enter_service extend_certificate
fail_survey finish_task get_certificate get_certificate_pdf get_finding get_me get_ship get_status
get_survey get_survey_report issue_iapp issue_iee lay_up list_certificates list_companies list_due
list_findings list_history list_ships list_statuses list_surveyors list_surveys postpone_finding
raise_finding reactivate record_certificate record_checklist record_survey register_ship
reissue_certificate reopen_finding report_incident report_rectified request_survey schedule_survey
start_survey update_particulars void_certificate void_finding void_survey withdraw_certificate
withdraw_from_service
"""


@pytest.fixture
def description(settings):
    settings.SEXTANT_API_RATE = 10**6
    # As Django's own test client does, or each request would close the test's transaction.
    for signal in (signals.request_started, signals.request_finished):
        signal.disconnect(close_old_connections)
    yield schemathesis.openapi.from_wsgi("/api/v1/openapi.json", WSGIHandler())
    for signal in (signals.request_started, signals.request_finished):
        signal.connect(close_old_connections)


@pytest.mark.parametrize("mode", GenerationMode, ids=lambda mode: mode.value)
@pytest.mark.slow
def test_schemathesis_meets_no_server_error_and_no_undescribed_answer(description, api, mode):
    ids, statuses = one_of_each(), Counter()
    description.validate()

    def probe(operation):
        @settings(max_examples=EXAMPLES)
        @given(case=operation.as_strategy(generation_mode=mode))
        def send(case):
            # Made-up ids and ETags would stop nearly every request short of its service.
            headers = {"Authorization": f"Bearer {api.secret}"}
            if "{id}" in case.path:
                case.path_parameters["id"] = ids[case.path.split("/")[3]]
                headers["If-Match"] = "*"
            with transaction.atomic(), deferred():
                statuses[case.call_and_validate(headers=headers, checks=CHECKS).status_code] += 1
                transaction.set_rollback(True)

        send()

    for result in description.get_all_operations():
        operation = result.ok()
        if mode is GenerationMode.POSITIVE or operation.query or operation.body:
            probe(operation)
    expected = {200, 201, 409} if mode is GenerationMode.POSITIVE else {422}
    assert expected <= statuses.keys(), statuses


@pytest.mark.needs("chromium")
def test_the_reference_page_works_offline_and_without_inline_scripts(live_server, page, api):
    def strict(route):
        response = route.fetch()
        policy = "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:"
        route.fulfill(
            response=response, headers=response.headers | {"content-security-policy": policy}
        )

    page.route("**/api/v1/docs", strict)
    page.goto(f"{live_server.url}/api/v1/docs")
    page.get_by_role("button", name="Authorize").first.click()
    page.locator(".modal-ux input").fill(api.secret)
    page.get_by_role("button", name="Apply credentials").click()
    page.locator(".modal-ux .btn-done").click()
    page.get_by_text("Get me", exact=True).click()
    page.get_by_role("button", name="Try it out").click()
    page.get_by_role("button", name="Execute").click()
    page.locator(".live-responses-table").get_by_text(api.user.username).first.wait_for()


def test_no_operation_loses_the_name_that_generated_clients_call_it_by(client):
    paths = client.get("/api/v1/openapi.json").json()["paths"]
    names = {operation["operationId"] for path in paths.values() for operation in path.values()}
    assert names >= set(RELEASED.split())


def test_no_two_schemas_share_a_name_which_the_description_would_confuse():
    def with_subclasses(schema):
        return {schema}.union(*map(with_subclasses, schema.__subclasses__()))

    described = description_of_api.get_openapi_schema()["components"]["schemas"]
    ours = with_subclasses(Strict) | with_subclasses(Output)
    names = Counter(schema.__name__ for schema in ours if schema.__name__ in described)
    assert [name for name, count in names.items() if count > 1] == []
