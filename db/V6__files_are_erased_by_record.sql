-- The one row ties this database to its store of files, which holds the same id in its file relaxmap-store.
create table installation (
    single        boolean primary key default true check (single),
    id            uuid   not null,
    store         text,                     -- where the files were at the first start; null until then
    unknown_files bigint not null default 0 -- as last counted
);
insert into installation (id) values (gen_random_uuid());

-- A file from before its first byte is written until a job or upload claims it.
create table unclaimed_file (
    key      text collate "C" primary key,
    noted_at timestamptz not null default now(),
    noted_in xid8        not null default pg_current_xact_id() -- differs from xmin in a row that came from a dump
);

-- What is no longer wanted, until the store has erased it. No stored file is erased in any other way.
create table erasure (
    target       text collate "C" primary key, -- a key, or a prefix with its slash
    client       text,                         -- these three are null for what a failure left behind
    kind         text check (kind in ('JOB', 'INPUTS', 'UPLOAD')),
    subject      uuid,
    requested_at timestamptz not null default now(),
    due_at       timestamptz not null default now(),
    refused      boolean                       -- whether the last try was refused, or met an outage
);
create index erasure_by_due on erasure (due_at);

-- Earlier versions left failed erasures to a sweep of unknown files. Their trail says which those may be.
insert into erasure (target)
select distinct case
        when action like 'upload.%' then 'uploads/' || subject || '/'
        when action like 'job.%' then 'jobs/' || subject || '/'
        else 'jobs/' || subject || '/inputs/' end
from audit_event
where action in ('job.delete', 'job.expire', 'inputs.expire', 'upload.delete', 'upload.expire')
    and at > (select max(at) from audit_event) - interval '7 days';

-- The planner's samples outlive the rows that they came from, so none is taken of what may name a patient.
-- Giving a column the type that it has rewrites nothing, and is an owner's only way to drop the samples already taken.
alter table job
    alter options type text, alter options set statistics 0,
    alter inputs type text, alter inputs set statistics 0,
    alter identity type text, alter identity set statistics 0,
    alter label type text, alter label set statistics 0,
    alter warnings type text, alter warnings set statistics 0,
    alter error type text, alter error set statistics 0,
    alter quality type text, alter quality set statistics 0,
    alter idempotency_key type text, alter idempotency_key set statistics 0;
alter table job_term alter term type text collate "C", alter term set statistics 0;
alter table upload alter metadata type text, alter metadata set statistics 0;
alter table delivery alter error type text, alter error set statistics 0;
