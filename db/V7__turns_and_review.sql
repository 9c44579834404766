-- Clients take turns in the queue: the one whose last job started longest ago goes next.
create table client_turn (
    client   text primary key,
    taken_at timestamptz not null
);

-- The part of a job's priority that counts against other clients' jobs, by the operator's grant.
alter table job add precedence integer not null default 0;

-- Only a good job goes to an archive by itself. That holds too for pushes that are still owed, unless someone asked.
update delivery
set state = 'SKIPPED', next_attempt_at = null, failed_step = null,
    error = 'The maps were not judged good, so they wait for review. Look at them, then send the job if they are fit.'
from job
where job.id = delivery.job_id and job.verdict is distinct from 'GOOD'
    and delivery.kind = 'DESTINATION' and delivery.state in ('PENDING', 'FAILED')
    and not exists (
        select from audit_event
        where left(subject, 36) = job.id::text and subject = job.id || '/' || delivery.name and action = 'delivery.request');

create index delivery_skipped on delivery (job_id) where state = 'SKIPPED';
