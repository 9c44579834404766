-- A client is known by its name alone: 'admin', the name on its keys, or 'oidc:' and a token's claim.

create table api_key (
    id         uuid primary key,
    client     text        not null,
    sha256     text        not null unique,
    created_at timestamptz not null default now(),
    revoked_at timestamptz
);

-- Outlives the jobs that it names, so it holds no file names and no patient details.
create table audit_event (
    id      bigint generated always as identity primary key,
    at      timestamptz not null default now(),
    client  text        not null,
    action  text        not null,
    subject text        not null,
    address text
);
create index audit_event_by_client on audit_event (client, id);
create index audit_event_by_subject on audit_event (left(subject, 36));

-- One row answers a status request. Columns marked JSON are text, because jsonb refuses some strings that users can send.
create table job (
    id                uuid primary key,
    seq               bigint generated always as identity,
    client            text             not null,
    state             text             not null check (state in ('QUEUED', 'RUNNING', 'SUCCEEDED', 'FAILED', 'CANCELLED')),
    priority          integer          not null,
    due_at            timestamptz      not null, -- with priority, its place in the queue
    attempt           integer          not null, -- rises at every start; a worker may write only under its own
    attempts_used     integer          not null, -- starts that were not handed back
    memory_bytes      bigint           not null,
    stored_bytes      bigint           not null,
    idempotency_key   text,
    fingerprint       text,
    options           text             not null, -- JSON
    inputs            text             not null, -- JSON
    inputs_erased     boolean          not null,
    identity          text             not null, -- JSON: the patient and study
    stage             text             not null,
    iteration         integer          not null,
    fraction          double precision not null,
    eta_seconds       double precision,
    convergence       text,                      -- JSON
    warnings          text             not null, -- JSON
    error             text,                      -- JSON
    results           text             not null, -- JSON
    earlier_events    bigint           not null, -- event ids that earlier attempts used up
    created_at        timestamptz      not null,
    started_at        timestamptz,
    finished_at       timestamptz
) with (fillfactor = 90);
-- No index holds a progress column, so that progress is written without touching any of them.
create index job_by_client on job (client, seq) include (stored_bytes);
create index job_by_client_and_state on job (client, state, seq);
create index job_queue on job (priority desc, due_at) include (id, memory_bytes) where state = 'QUEUED';
create index job_running on job (id) where state = 'RUNNING';
create index job_by_end on job (finished_at);
create index job_with_inputs_by_end on job (finished_at) where not inputs_erased;
create unique index job_by_idempotency_key on job (client, idempotency_key) where idempotency_key is not null;

-- The latest attempt's history.
create table job_iteration (
    job_id   uuid   not null references job on delete cascade,
    event_id bigint not null,
    record   text   not null, -- JSON
    primary key (job_id, event_id)
);

-- db-scheduler's layout. Reconstructions have a table and threads of their own, so they hold up nothing else.
create table scheduled_tasks (
    task_name            text        not null,
    task_instance        text        not null,
    task_data            bytea,
    execution_time       timestamptz not null,
    picked               boolean     not null,
    picked_by            text,
    last_success         timestamptz,
    last_failure         timestamptz,
    consecutive_failures integer,
    last_heartbeat       timestamptz,
    version              bigint      not null,
    priority             smallint,
    primary key (task_name, task_instance)
);
create index on scheduled_tasks (priority desc, execution_time);
create index on scheduled_tasks (execution_time);

create table reconstruction_tasks (like scheduled_tasks including all);
