"""Calls every route through the client that OpenAPI Generator has made of openapi.yaml, as an integrator would.

Takes the service's address, the administrator's key, a raw file and a B1 map.
"""

import hashlib
import io
import json
import sys
import time
import zipfile
from pathlib import Path
from uuid import UUID

import openapi_client as api

address, admin_key, scan, b1 = sys.argv[1:]
uncalled = set()


class Routes:
    """All of the client's operations under one key. It notes which have been called."""

    def __init__(self, key):
        client = api.ApiClient(api.Configuration(host=address, access_token=key))
        self.groups = [getattr(api, name)(client) for name in dir(api) if name.endswith("Api")]

    def names(self):
        suffix = "_with_http_info"
        return {name.removesuffix(suffix) for group in self.groups for name in dir(group) if name.endswith(suffix)}

    def __getattr__(self, name):
        uncalled.discard(name.removesuffix("_with_http_info"))
        return next(getattr(group, name) for group in self.groups if hasattr(group, name))


def until(job, done):
    while not done(job := lab.get_job(job.id)):
        time.sleep(0.2)
    return job


def refusal(call, *arguments):
    try:
        call(*arguments)
    except api.ApiException as refused:
        return refused.data
    raise AssertionError("It was not refused.")


def upload(path):
    content = Path(path).read_bytes()
    made = lab.create_upload_with_http_info("1.0.0", len(content))
    upload_id = UUID(made.headers["Location"].rsplit("/", 1)[1])
    lab.append_to_upload(upload_id, "1.0.0", 0, body=content)
    assert lab.get_upload_offset_with_http_info(upload_id, "1.0.0").headers["Upload-Offset"] == str(len(content))
    return upload_id


admin = Routes(admin_key)
uncalled.update(admin.names())
key = admin.create_key(api.CreateKeyRequest(client="python"))
lab = Routes(key.key)
assert lab.get_account().client == "python"

options = api.Options(
    method="lsq",
    corrections=api.OptionsCorrections(False),
    patient=api.OptionsPatient(id="P0077", name="Müller^Jörg", replaces_header=True),
    study=api.OptionsStudy(var_date="2025-03-01"),
)
job = lab.submit_job(kspace=[scan], b1=[b1], options=options, priority=3, label="première")
job = until(job, lambda job: job.finished_at)
assert (job.state, job.label, job.priority) == ("succeeded", "première", 3), job
assert [file.name for file in job.inputs] == [Path(scan).name, Path(b1).name]
assert job.options.additional_properties["corrections"] is False
assert lab.get_patient(job.id).patient.name == "Müller^Jörg"
assert len(lab.list_iterations(job.id)) == job.progress.iteration
assert "event:end" in lab.stream_events(job.id)
assert len(job.results) > 3
for result in job.results:
    assert hashlib.sha256(lab.download_result(job.id, result.name)).hexdigest() == result.sha256, result.name
assert lab.download_result(job.id, "T1map.nii.gz", range="bytes=0-1") == b"\x1f\x8b"
assert json.loads(lab.download_result(job.id, "report.json"))["options"]["method"] == "lsq"
for export in lab.export_dicom(job.id, format=api.DicomFormat.CLASSIC), lab.export_bids(job.id):
    assert any("T1map" in name for name in zipfile.ZipFile(io.BytesIO(export)).namelist())

found = lab.search_jobs(api.JobSearch(patient_id="p0077", study_from="2025-03-01"))
assert [each.id for each in found.items] == [job.id]
assert [each.id for each in lab.list_jobs(state=api.State.SUCCEEDED, cursor=found.start_cursor).items] == [job.id]

assert [each.name for each in lab.list_destinations().items] == ["pacs"]
[delivery] = lab.send_job(job.id, api.SendJobRequest(destinations=["pacs"], confirm_unusable=True)).deliveries
until(job, lambda job: job.delivery_failing)
assert lab.retry_delivery(job.id, delivery.id).id == delivery.id

lab.describe_uploads()
files = api.UploadedJob(kspace=[upload(scan)], b1=[upload(b1)], options=api.Options(method="lsq"))
assert [each.finished for each in lab.list_uploads().items] == [True, True]
assert lab.inspect_uploads(files).usable
assert len(lab.submit_uploaded_job(files).inputs) == 2
lab.delete_upload(files.b1[0], "1.0.0")

again = lab.rerun_job(job.id, job_settings=api.JobSettings(options=api.Options(method="grasp")))
assert (again.options.method, again.priority, again.label) == ("grasp", 3, "première")
assert lab.cancel_job(again.id).state == "cancelled"
assert admin.cancel_any_job(lab.submit_simulated_job().id).cancelled == 1
admin.cancel_clients_jobs(api.CancelClientsJobsRequest(client="python"))
assert len(admin.list_all_jobs(client="python").items) == 4
assert [(each.client, each.jobs, each.uploads) for each in admin.list_clients().items] == [("python", 4, 1)]

lab.delete_job(job.id)
assert refusal(lab.get_job, job.id).type == "urn:relaxmap:problem:not-found"
assert refusal(lab.export_bids, job.id).status == 404
assert refusal(lab.stream_events, job.id).status == 404
assert lab.list_erasures() == []
assert lab.list_audit_events(subject=job.id).items[0].action == "job.delete"
admin.revoke_key(key.id)
assert admin.list_keys()[0].revoked_at
assert refusal(lab.get_account).status == 401

assert admin.get_liveness().status == admin.get_readiness().status == "UP"
assert "relaxmap_queue_depth" in admin.get_metrics()
assert admin.get_contract() == admin.get_contract_at_root() == Path("openapi.yaml").read_bytes()
assert not uncalled, f"Add a call of {uncalled} to this script."
