-- A resumable upload. Its bytes are in storage, in pieces that follow each other without a gap up to `received`.
create table upload (
    id         uuid primary key,
    client     text        not null,
    length     bigint      not null,
    received   bigint      not null default 0 check (received <= length),
    metadata   text        not null, -- the Upload-Metadata header; it may name a patient
    writer     uuid,                 -- the one request that may add pieces
    expires_at timestamptz not null
);
create index upload_by_client on upload (client) include (length, expires_at);
create index upload_by_expiry on upload (expires_at);

create table upload_piece (
    upload_id   uuid   not null references upload on delete cascade,
    start       bigint not null,
    storage_key text   not null unique,
    sha256      text   not null,
    primary key (upload_id, start)
);
