-- What is owed to one archive or webhook for one job. The rows appear in the transaction that ends the job.
create table delivery (
    id              uuid primary key, -- also a webhook's message id
    job_id          uuid        not null references job on delete cascade,
    kind            text        not null check (kind in ('DESTINATION', 'WEBHOOK')),
    name            text        not null,
    state           text        not null check (state in ('PENDING', 'DELIVERED', 'FAILED', 'SKIPPED')),
    attempts        integer     not null default 0,
    ticket          integer     not null default 0, -- rises with each attempt that is queued; older ones are void
    queued_at       timestamptz not null,           -- the job's end, or the latest retry by hand
    next_attempt_at timestamptz,
    delivered_at    timestamptz,
    error           text,
    unique (job_id, kind, name)
);
