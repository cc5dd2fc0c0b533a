SELECT pg_catalog.set_config('search_path', '', false);
CREATE SCHEMA dbos;
CREATE FUNCTION dbos.enqueue_workflow(workflow_name text, queue_name text, positional_args json[] DEFAULT ARRAY[]::json[], named_args json DEFAULT '{}'::json, class_name text DEFAULT NULL::text, config_name text DEFAULT NULL::text, workflow_id text DEFAULT NULL::text, app_version text DEFAULT NULL::text, timeout_ms bigint DEFAULT NULL::bigint, deadline_epoch_ms bigint DEFAULT NULL::bigint, deduplication_id text DEFAULT NULL::text, priority integer DEFAULT NULL::integer, queue_partition_key text DEFAULT NULL::text, authenticated_user text DEFAULT NULL::text, authenticated_roles text DEFAULT NULL::text, delay_until_epoch_ms bigint DEFAULT NULL::bigint, application_name text DEFAULT NULL::text, object_name text DEFAULT NULL::text, object_id text DEFAULT NULL::text) RETURNS text
    LANGUAGE plpgsql
    SET search_path TO 'pg_catalog', 'pg_temp'
    AS $$
DECLARE
    v_workflow_id TEXT;
    v_serialized_inputs TEXT;
    v_owner_xid TEXT;
    v_recovery_attempts INT4 := 0;
    v_priority INT4;
    v_status TEXT;
BEGIN
    -- Validate required parameters
    IF workflow_name IS NULL OR workflow_name = '' THEN
        RAISE EXCEPTION 'Workflow name cannot be null or empty';
    END IF;
    IF queue_name IS NULL OR queue_name = '' THEN
        RAISE EXCEPTION 'Queue name cannot be null or empty';
    END IF;
    IF named_args IS NOT NULL AND jsonb_typeof(named_args::jsonb) != 'object' THEN
        RAISE EXCEPTION 'Named args must be a JSON object';
    END IF;
    IF workflow_id IS NOT NULL AND workflow_id = '' THEN
        RAISE EXCEPTION 'Workflow ID cannot be an empty string if provided.';
    END IF;
    IF delay_until_epoch_ms IS NOT NULL AND delay_until_epoch_ms < 0 THEN
        RAISE EXCEPTION 'delay_until_epoch_ms must be >= 0';
    END IF;
    IF (object_name IS NULL) != (object_id IS NULL) THEN
        RAISE EXCEPTION 'object_name and object_id must be given together';
    END IF;
    IF object_name = '' OR object_id = '' THEN
        RAISE EXCEPTION 'object_name and object_id cannot be empty strings';
    END IF;
    IF object_name IS NOT NULL AND (class_name IS NOT NULL OR config_name IS NOT NULL) THEN
        RAISE EXCEPTION 'object_name and object_id cannot be combined with class_name or config_name';
    END IF;
    v_workflow_id := COALESCE(workflow_id, gen_random_uuid()::TEXT);
    v_owner_xid := gen_random_uuid()::TEXT;
    v_priority := COALESCE(priority, 0);
    v_serialized_inputs := json_build_object(
        'positionalArgs', positional_args,
        'namedArgs', named_args
    )::TEXT;
    v_status := CASE WHEN delay_until_epoch_ms IS NULL THEN 'ENQUEUED' ELSE 'DELAYED' END;
    INSERT INTO "dbos".workflow_status (
        workflow_uuid, status,
        name, class_name, config_name,
        queue_name, deduplication_id, priority, queue_partition_key,
        application_version,
        recovery_attempts,
        workflow_timeout_ms, workflow_deadline_epoch_ms,
        parent_workflow_id, owner_xid, serialization,
        authenticated_user, authenticated_roles,
        delay_until_epoch_ms, application_name,
        object_name, object_id
    ) VALUES (
        v_workflow_id, v_status,
        workflow_name, class_name, config_name,
        queue_name, deduplication_id, v_priority, queue_partition_key,
        app_version,
        v_recovery_attempts,
        timeout_ms, deadline_epoch_ms,
        NULL, v_owner_xid, 'portable_json',
        authenticated_user, authenticated_roles,
        delay_until_epoch_ms, application_name,
        object_name, object_id
    )
    ON CONFLICT (workflow_uuid)
    DO UPDATE SET
        updated_at = EXCLUDED.updated_at;
    INSERT INTO "dbos".workflow_input (
        workflow_uuid, inputs
    ) VALUES (
        v_workflow_id, v_serialized_inputs
    )
    ON CONFLICT (workflow_uuid) DO NOTHING;
    RETURN v_workflow_id;
EXCEPTION
    WHEN unique_violation THEN
        RAISE EXCEPTION 'DBOS queue duplicated'
            USING DETAIL = format('Workflow %s with queue %s and deduplication ID %s already exists', v_workflow_id, queue_name, deduplication_id),
                ERRCODE = 'unique_violation';
END;
$$;
CREATE FUNCTION dbos.send_message(destination_id text, message json, topic text DEFAULT NULL::text, message_id text DEFAULT NULL::text) RETURNS void
    LANGUAGE plpgsql
    SET search_path TO 'pg_catalog', 'pg_temp'
    AS $$
DECLARE
    v_topic TEXT := COALESCE(topic, '__null__topic__');
    v_message_id TEXT := COALESCE(message_id, gen_random_uuid()::TEXT);
BEGIN
    INSERT INTO "dbos".notifications (
        destination_uuid, topic, message, message_uuid, serialization
    ) VALUES (
        destination_id, v_topic, message, v_message_id, 'portable_json'
    )
    ON CONFLICT (message_uuid) DO NOTHING;
    UPDATE "dbos".workflow_status
    -- Status is tested in SET, not WHERE, so the planner cannot scan idx_workflow_status_suspended.
    SET delay_until_epoch_ms = CASE WHEN status = 'SUSPENDED' THEN 0 ELSE delay_until_epoch_ms END
    WHERE workflow_uuid = destination_id
        AND suspend_key = v_topic;
EXCEPTION
    WHEN foreign_key_violation THEN
        RAISE EXCEPTION 'DBOS non-existent workflow'
            USING DETAIL = format('Destination workflow %s does not exist', destination_id),
                ERRCODE = 'foreign_key_violation';
END;
$$;
CREATE TABLE dbos.application_versions (
    version_id text NOT NULL,
    version_name text NOT NULL,
    version_timestamp bigint DEFAULT ((EXTRACT(epoch FROM now()) * 1000.0))::bigint NOT NULL,
    created_at bigint DEFAULT ((EXTRACT(epoch FROM now()) * 1000.0))::bigint NOT NULL,
    application_name text
);
CREATE TABLE dbos.dbos_migrations (
    version bigint NOT NULL
);
CREATE TABLE dbos.durable_object_state (
    application_name text NOT NULL,
    object_name text NOT NULL,
    object_id text NOT NULL,
    key text NOT NULL,
    value text NOT NULL,
    serialization text,
    updated_at bigint DEFAULT ((EXTRACT(epoch FROM clock_timestamp()) * 1000.0))::bigint NOT NULL
);
CREATE TABLE dbos.event_dispatch_kv (
    service_name text NOT NULL,
    workflow_fn_name text NOT NULL,
    key text NOT NULL,
    value text,
    update_seq numeric(38,0),
    update_time numeric(38,15)
);
CREATE TABLE dbos.external_objects (
    object_key text NOT NULL,
    store_id text NOT NULL,
    workflow_uuid text NOT NULL,
    created_at bigint NOT NULL
);
CREATE TABLE dbos.notifications (
    message_uuid text DEFAULT gen_random_uuid() NOT NULL,
    destination_uuid text NOT NULL,
    topic text,
    message text NOT NULL,
    created_at_epoch_ms bigint DEFAULT ((EXTRACT(epoch FROM now()) * 1000.0))::bigint NOT NULL,
    serialization text,
    consumed boolean DEFAULT false NOT NULL,
    consumed_by_function_id integer
);
CREATE TABLE dbos.operation_outputs (
    workflow_uuid text NOT NULL,
    function_id integer NOT NULL,
    function_name text DEFAULT ''::text NOT NULL,
    output text,
    error text,
    child_workflow_id text,
    started_at_epoch_ms bigint,
    completed_at_epoch_ms bigint,
    serialization text,
    application_name text,
    retention_timestamp bigint DEFAULT ((EXTRACT(epoch FROM now()) * 1000.0))::bigint NOT NULL
);
CREATE TABLE dbos.queues (
    queue_id text DEFAULT (gen_random_uuid())::text NOT NULL,
    name text NOT NULL,
    concurrency integer,
    worker_concurrency integer,
    rate_limit_max integer,
    rate_limit_period_sec double precision,
    priority_enabled boolean DEFAULT false NOT NULL,
    partition_queue boolean DEFAULT false NOT NULL,
    polling_interval_sec double precision DEFAULT 1.0 NOT NULL,
    created_at bigint DEFAULT ((EXTRACT(epoch FROM now()) * 1000.0))::bigint NOT NULL,
    updated_at bigint DEFAULT ((EXTRACT(epoch FROM now()) * 1000.0))::bigint NOT NULL,
    application_name text,
    partition_concurrency integer,
    partition_worker_concurrency integer,
    partition_rate_limit_max integer,
    partition_rate_limit_period_sec double precision
);
CREATE TABLE dbos.streams (
    workflow_uuid text NOT NULL,
    key text NOT NULL,
    value text NOT NULL,
    "offset" integer NOT NULL,
    function_id integer DEFAULT 0 NOT NULL,
    serialization text
);
CREATE TABLE dbos.workflow_events (
    workflow_uuid text NOT NULL,
    key text NOT NULL,
    value text NOT NULL,
    serialization text
);
CREATE TABLE dbos.workflow_events_history (
    workflow_uuid text NOT NULL,
    function_id integer NOT NULL,
    key text NOT NULL,
    value text NOT NULL,
    serialization text
);
CREATE TABLE dbos.workflow_input (
    workflow_uuid text NOT NULL,
    inputs text,
    retention_timestamp bigint DEFAULT ((EXTRACT(epoch FROM clock_timestamp()) * 1000.0))::bigint NOT NULL
);
CREATE TABLE dbos.workflow_output (
    workflow_uuid text NOT NULL,
    output text,
    error text,
    retention_timestamp bigint DEFAULT ((EXTRACT(epoch FROM now()) * 1000.0))::bigint NOT NULL
);
CREATE TABLE dbos.workflow_schedules (
    schedule_id text NOT NULL,
    schedule_name text NOT NULL,
    workflow_name text NOT NULL,
    workflow_class_name text,
    schedule text NOT NULL,
    status text DEFAULT 'ACTIVE'::text NOT NULL,
    context text NOT NULL,
    last_fired_at text,
    automatic_backfill boolean DEFAULT false NOT NULL,
    cron_timezone text,
    queue_name text,
    application_name text,
    object_name text,
    object_id text,
    queue_partition_key text
);
CREATE TABLE dbos.workflow_status (
    workflow_uuid text NOT NULL,
    status text,
    name text,
    authenticated_user text,
    assumed_role text,
    authenticated_roles text,
    request text,
    output text,
    error text,
    executor_id text,
    created_at bigint DEFAULT ((EXTRACT(epoch FROM clock_timestamp()) * 1000.0))::bigint NOT NULL,
    updated_at bigint DEFAULT ((EXTRACT(epoch FROM clock_timestamp()) * 1000.0))::bigint NOT NULL,
    application_version text,
    application_id text,
    class_name character varying(255) DEFAULT NULL::character varying,
    config_name character varying(255) DEFAULT NULL::character varying,
    recovery_attempts bigint DEFAULT 0,
    queue_name text,
    workflow_timeout_ms bigint,
    workflow_deadline_epoch_ms bigint,
    inputs text,
    started_at_epoch_ms bigint,
    deduplication_id text,
    priority integer DEFAULT 0 NOT NULL,
    queue_partition_key text,
    forked_from text,
    owner_xid text,
    parent_workflow_id text,
    serialization text,
    delay_until_epoch_ms bigint,
    was_forked_from boolean DEFAULT false NOT NULL,
    rate_limited boolean DEFAULT false NOT NULL,
    completed_at bigint,
    attributes jsonb,
    schedule_name text,
    debounce_deadline_epoch_ms bigint,
    is_debounced boolean DEFAULT false NOT NULL,
    application_name text,
    creator_xid text,
    suspend_key text,
    archive_pending boolean,
    result_waiter_ids text[],
    object_name text,
    object_id text
);
CREATE TABLE public.rootward_deliveries (
    incident_id text NOT NULL,
    exporter text NOT NULL,
    revision integer NOT NULL,
    receipt json,
    retry integer NOT NULL,
    error json,
    tried_at double precision NOT NULL
);
CREATE TABLE public.rootward_episodes (
    fingerprint text NOT NULL,
    starts_at_ms bigint NOT NULL,
    incident_id text NOT NULL,
    heard_at double precision NOT NULL,
    ends_at double precision,
    expired boolean NOT NULL,
    alert text NOT NULL
);
CREATE TABLE public.rootward_feedback (
    number integer NOT NULL,
    incident_id text NOT NULL,
    truth text NOT NULL,
    given_at double precision,
    withdrawn_at double precision,
    from_stale_page boolean NOT NULL
);
CREATE SEQUENCE public.rootward_feedback_number_seq
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.rootward_feedback_number_seq OWNED BY public.rootward_feedback.number;
CREATE TABLE public.rootward_groups (
    key text NOT NULL,
    incident_id text NOT NULL,
    receiver json NOT NULL,
    labels json NOT NULL
);
CREATE TABLE public.rootward_incidents (
    number integer NOT NULL,
    id text NOT NULL,
    opened_at double precision NOT NULL,
    grew_at double precision NOT NULL,
    resolved_at double precision,
    merged_into text,
    muted text,
    truncated integer NOT NULL,
    revision integer NOT NULL,
    changed_at double precision NOT NULL,
    turn integer NOT NULL,
    attempts integer NOT NULL,
    waiting_since double precision,
    report text,
    cause text,
    truth text
);
CREATE SEQUENCE public.rootward_incidents_number_seq
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.rootward_incidents_number_seq OWNED BY public.rootward_incidents.number;
CREATE TABLE public.rootward_listings (
    number integer NOT NULL,
    verdict text,
    cause text,
    cause_key text,
    outcome text,
    answer_words text NOT NULL,
    alert_words text NOT NULL
);
CREATE TABLE public.rootward_models (
    name text NOT NULL,
    fitted_at double precision NOT NULL,
    packed bytea NOT NULL
);
CREATE TABLE public.rootward_periods (
    queue text NOT NULL,
    began_at double precision NOT NULL
);
CREATE TABLE public.rootward_replicas (
    id text NOT NULL,
    host text NOT NULL,
    beats bigint NOT NULL
);
CREATE TABLE public.rootward_schema (
    version integer NOT NULL
);
CREATE TABLE public.rootward_snapshots (
    incident_id text NOT NULL,
    packed bytea NOT NULL
);
ALTER TABLE ONLY public.rootward_feedback ALTER COLUMN number SET DEFAULT nextval('public.rootward_feedback_number_seq'::regclass);
ALTER TABLE ONLY public.rootward_incidents ALTER COLUMN number SET DEFAULT nextval('public.rootward_incidents_number_seq'::regclass);
INSERT INTO dbos.application_versions VALUES ('e0376095-e4e4-4dc9-ba30-bc9ad6ff4322', '1', 1798702083387, 1798702083387, 'rootward');
INSERT INTO dbos.dbos_migrations VALUES (142);
INSERT INTO dbos.operation_outputs VALUES ('18f6460438468dac-b9d235cfc672', 1, 'handle', 'null', NULL, NULL, 1798702086791, 1798702087735, 'portable_json', 'rootward', 1798702087744);
INSERT INTO dbos.operation_outputs VALUES ('18f64604330a9239-86f7cdc46baa', 1, 'handle', 'null', NULL, NULL, 1798702088107, 1798702088328, 'portable_json', 'rootward', 1798702088372);
INSERT INTO dbos.operation_outputs VALUES ('18f6460889718c56-6a4ec66e3aaf', 1, 'handle', 'null', NULL, NULL, 1798702104162, 1798702106884, 'portable_json', 'rootward', 1798702106927);
INSERT INTO dbos.operation_outputs VALUES ('18f6460940f6355b-f62e49ac9758', 1, 'handle', 'null', NULL, NULL, 1798702107984, 1798702108708, 'portable_json', 'rootward', 1798702108723);
INSERT INTO dbos.operation_outputs VALUES ('18f646093c9fe4f5-1b31820acc8f', 1, 'handle', 'null', NULL, NULL, 1798702107855, 1798702108765, 'portable_json', 'rootward', 1798702108805);
INSERT INTO dbos.operation_outputs VALUES ('18f64609400daf67-400ba5c3d656', 1, 'handle', 'null', NULL, NULL, 1798702107965, 1798702108973, 'portable_json', 'rootward', 1798702108996);
INSERT INTO dbos.operation_outputs VALUES ('18f64609b3c9d391-9fcbfe50513f', 1, 'handle', 'null', NULL, NULL, 1798702111393, 1798702112143, 'portable_json', 'rootward', 1798702112145);
INSERT INTO dbos.operation_outputs VALUES ('18f64609c1f0ccb0-611995f1726e', 1, 'handle', 'null', NULL, NULL, 1798702111557, 1798702112287, 'portable_json', 'rootward', 1798702112296);
INSERT INTO dbos.operation_outputs VALUES ('18f64609fe2fb9e9-eef47dc79eff', 1, 'handle', 'null', NULL, NULL, 1798702110620, 1798702113462, 'portable_json', 'rootward', 1798702113472);
INSERT INTO dbos.operation_outputs VALUES ('18f6460acba24f86-4a74325b42c5', 1, 'handle', 'null', NULL, NULL, 1798702114631, 1798702114935, 'portable_json', 'rootward', 1798702114964);
INSERT INTO dbos.operation_outputs VALUES ('18f6460acd90fe02-a481ab31f2db', 1, 'handle', 'null', NULL, NULL, 1798702114794, 1798702115299, 'portable_json', 'rootward', 1798702115375);
INSERT INTO dbos.operation_outputs VALUES ('18f6460acb6676a8-c3d004c78a6b', 1, 'handle', 'null', NULL, NULL, 1798702114665, 1798702115766, 'portable_json', 'rootward', 1798702115862);
INSERT INTO dbos.queues VALUES ('ab75a72e-8671-4159-aa63-885631ff7c2f', 'diagnose', NULL, 4, NULL, NULL, true, true, 3, 1798702083591, 1798702083583, 'rootward', 1, NULL, NULL, NULL);
INSERT INTO dbos.queues VALUES ('c75ed25e-52e5-489c-95fd-e9bc70272f0c', 'publish-grafana', NULL, 4, NULL, NULL, true, true, 3, 1798702083711, 1798702083701, 'rootward', 1, NULL, NULL, NULL);
INSERT INTO dbos.queues VALUES ('c0460865-2100-41db-9688-03fd7068c588', 'publish-slack', NULL, 4, NULL, NULL, true, true, 3, 1798702083761, 1798702083754, 'rootward', 1, NULL, NULL, NULL);
INSERT INTO dbos.queues VALUES ('27fcbeb7-881f-4d97-ba89-1347ae36fa8d', 'publish-webhook', NULL, 4, NULL, NULL, true, true, 3, 1798702083798, 1798702083794, 'rootward', 1, NULL, NULL, NULL);
INSERT INTO dbos.queues VALUES ('9663a130-23aa-4703-8f86-82b855b6d438', 'redeliver', NULL, 1, NULL, NULL, true, true, 15, 1798702083839, 1798702083826, 'rootward', 1, NULL, NULL, NULL);
INSERT INTO dbos.queues VALUES ('1247bc58-43d6-4a02-b31c-142a0d5d715e', 'housekeeping', NULL, 1, NULL, NULL, true, true, 15, 1798702083904, 1798702083901, 'rootward', 1, NULL, NULL, NULL);
INSERT INTO dbos.queues VALUES ('5aae1d05-72e4-4dca-a06b-c1fb851d8674', 'cluster', NULL, 1, NULL, NULL, true, true, 15, 1798702083983, 1798702083970, 'rootward', 1, NULL, NULL, NULL);
INSERT INTO dbos.queues VALUES ('c4dc46e8-caaa-4574-b4ac-ef5c9dba0cc6', 'learn', NULL, 1, NULL, NULL, true, true, 15, 1798702084025, 1798702084018, 'rootward', 1, NULL, NULL, NULL);
INSERT INTO dbos.workflow_input VALUES ('18f64604330a9239-86f7cdc46baa', '{"namedArgs":{},"positionalArgs":["redeliver",{}]}', 1798702085063);
INSERT INTO dbos.workflow_input VALUES ('18f6460438468dac-b9d235cfc672', '{"namedArgs":{},"positionalArgs":["housekeeping",{}]}', 1798702085175);
INSERT INTO dbos.workflow_input VALUES ('18f646045f7118fc-6a68677ad676', '{"namedArgs":{},"positionalArgs":["cluster",{}]}', 1798702085805);
INSERT INTO dbos.workflow_input VALUES ('18f646049050b049-5f1df2309d47', '{"namedArgs":{},"positionalArgs":["learn",{}]}', 1798702086611);
INSERT INTO dbos.workflow_input VALUES ('18f6460889718c56-6a4ec66e3aaf', '{"namedArgs":{},"positionalArgs":["diagnose",{"incident_id":"fdfc1f2ce0f0","turn":1,"step":0,"retry":0}]}', 1798702103699);
INSERT INTO dbos.workflow_input VALUES ('18f646093c9fe4f5-1b31820acc8f', '{"namedArgs":{},"positionalArgs":["publish-grafana",{"incident_id":"fdfc1f2ce0f0","retry":0}]}', 1798702106699);
INSERT INTO dbos.workflow_input VALUES ('18f64609400daf67-400ba5c3d656', '{"namedArgs":{},"positionalArgs":["publish-slack",{"incident_id":"fdfc1f2ce0f0","retry":0}]}', 1798702106729);
INSERT INTO dbos.workflow_input VALUES ('18f6460940f6355b-f62e49ac9758', '{"namedArgs":{},"positionalArgs":["publish-webhook",{"incident_id":"fdfc1f2ce0f0","retry":0}]}', 1798702106747);
INSERT INTO dbos.workflow_input VALUES ('18f64609440821fe-5a059c4b3385', '{"namedArgs":{},"positionalArgs":["diagnose",{"incident_id":"fdfc1f2ce0f0","turn":2,"step":1,"retry":0}]}', 1798702106841);
INSERT INTO dbos.workflow_input VALUES ('18f64609b3c9d391-9fcbfe50513f', '{"namedArgs":{},"positionalArgs":["publish-webhook",{"incident_id":"fdfc1f2ce0f0","retry":1}]}', 1798702108687);
INSERT INTO dbos.workflow_input VALUES ('18f64609c1f0ccb0-611995f1726e', '{"namedArgs":{},"positionalArgs":["publish-slack",{"incident_id":"fdfc1f2ce0f0","retry":1}]}', 1798702108923);
INSERT INTO dbos.workflow_input VALUES ('18f64609fe2fb9e9-eef47dc79eff', '{"namedArgs":{},"positionalArgs":["diagnose",{"incident_id":"63b61ffcbd07","turn":1,"step":0,"retry":0}]}', 1798702109936);
INSERT INTO dbos.workflow_input VALUES ('18f6460a7e67e361-d13109efc8fc', '{"namedArgs":{},"positionalArgs":["publish-webhook",{"incident_id":"fdfc1f2ce0f0","retry":2}]}', 1798702112080);
INSERT INTO dbos.workflow_input VALUES ('18f6460a86f415e9-e85827e9ea02', '{"namedArgs":{},"positionalArgs":["publish-slack",{"incident_id":"fdfc1f2ce0f0","retry":2}]}', 1798702112226);
INSERT INTO dbos.workflow_input VALUES ('18f6460acb6676a8-c3d004c78a6b', '{"namedArgs":{},"positionalArgs":["publish-grafana",{"incident_id":"fdfc1f2ce0f0","retry":0}]}', 1798702113361);
INSERT INTO dbos.workflow_input VALUES ('18f6460acba24f86-4a74325b42c5', '{"namedArgs":{},"positionalArgs":["publish-slack",{"incident_id":"fdfc1f2ce0f0","retry":0}]}', 1798702113383);
INSERT INTO dbos.workflow_input VALUES ('18f6460acd90fe02-a481ab31f2db', '{"namedArgs":{},"positionalArgs":["publish-webhook",{"incident_id":"fdfc1f2ce0f0","retry":0}]}', 1798702113401);
INSERT INTO dbos.workflow_input VALUES ('18f6460acf2d8189-831a7541f8c9', '{"namedArgs":{},"positionalArgs":["diagnose",{"incident_id":"63b61ffcbd07","turn":2,"step":1,"retry":0}]}', 1798702113437);
INSERT INTO dbos.workflow_output VALUES ('18f6460438468dac-b9d235cfc672', 'null', NULL, 1798702087764);
INSERT INTO dbos.workflow_output VALUES ('18f64604330a9239-86f7cdc46baa', 'null', NULL, 1798702088403);
INSERT INTO dbos.workflow_output VALUES ('18f6460889718c56-6a4ec66e3aaf', 'null', NULL, 1798702106965);
INSERT INTO dbos.workflow_output VALUES ('18f6460940f6355b-f62e49ac9758', 'null', NULL, 1798702108726);
INSERT INTO dbos.workflow_output VALUES ('18f646093c9fe4f5-1b31820acc8f', 'null', NULL, 1798702108851);
INSERT INTO dbos.workflow_output VALUES ('18f64609400daf67-400ba5c3d656', 'null', NULL, 1798702109033);
INSERT INTO dbos.workflow_output VALUES ('18f64609b3c9d391-9fcbfe50513f', 'null', NULL, 1798702112209);
INSERT INTO dbos.workflow_output VALUES ('18f64609c1f0ccb0-611995f1726e', 'null', NULL, 1798702112347);
INSERT INTO dbos.workflow_output VALUES ('18f64609fe2fb9e9-eef47dc79eff', 'null', NULL, 1798702113488);
INSERT INTO dbos.workflow_output VALUES ('18f6460acba24f86-4a74325b42c5', 'null', NULL, 1798702114985);
INSERT INTO dbos.workflow_output VALUES ('18f6460acd90fe02-a481ab31f2db', 'null', NULL, 1798702115393);
INSERT INTO dbos.workflow_output VALUES ('18f6460acb6676a8-c3d004c78a6b', 'null', NULL, 1798702115896);
INSERT INTO dbos.workflow_status VALUES ('18f646045f7118fc-6a68677ad676', 'PENDING', 'job', NULL, NULL, NULL, NULL, NULL, NULL, '063e6fa81b6eef55', 1798702085778, 1798702086883, '1', NULL, NULL, NULL, 1, 'cluster', NULL, NULL, NULL, 1798702086883, NULL, 0, 'cluster', NULL, '498e9ab1-4787-4d41-9b59-c3f98ca5c780', NULL, 'portable_json', NULL, false, false, NULL, 'null', NULL, NULL, false, 'rootward', '77008354-071e-4323-ac47-1ccf9a08450a', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('18f646049050b049-5f1df2309d47', 'PENDING', 'job', NULL, NULL, NULL, NULL, NULL, NULL, '063e6fa81b6eef55', 1798702086601, 1798702086981, '1', NULL, NULL, NULL, 1, 'learn', NULL, NULL, NULL, 1798702086981, NULL, 0, 'learn', NULL, '4e0391a8-8a75-494d-b6bd-7633856ea474', NULL, 'portable_json', NULL, false, false, NULL, 'null', NULL, NULL, false, 'rootward', '0b8aa1f8-73fc-4f78-8f2c-6f0b0faf45a8', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('18f6460438468dac-b9d235cfc672', 'SUCCESS', 'job', NULL, NULL, NULL, NULL, NULL, NULL, '063e6fa81b6eef55', 1798702085121, 1798702087764, '1', NULL, NULL, NULL, 1, 'housekeeping', NULL, NULL, NULL, 1798702085903, NULL, 0, 'housekeeping', NULL, NULL, NULL, 'portable_json', NULL, false, false, 1798702087764, 'null', NULL, NULL, false, 'rootward', '1cb85ca6-c2dc-4ae7-9666-39c83b3d3e33', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('18f64604330a9239-86f7cdc46baa', 'SUCCESS', 'job', NULL, NULL, NULL, NULL, NULL, NULL, '063e6fa81b6eef55', 1798702085039, 1798702088403, '1', NULL, NULL, NULL, 1, 'redeliver', NULL, NULL, NULL, 1798702087608, NULL, 0, 'redeliver', NULL, NULL, NULL, 'portable_json', NULL, false, false, 1798702088403, 'null', NULL, NULL, false, 'rootward', '1c359e0c-9708-4363-8d70-4417160bcbf5', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('18f64609440821fe-5a059c4b3385', 'DELAYED', 'job', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 1798702106795, 1798702106795, '1', NULL, NULL, NULL, 0, 'diagnose', NULL, NULL, NULL, NULL, NULL, 0, 'fdfc1f2ce0f0', NULL, NULL, NULL, 'portable_json', 1798702706791, false, false, NULL, 'null', NULL, NULL, false, 'rootward', 'f027f9ed-452c-4e34-ac90-3d97be9c4e2e', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('18f6460889718c56-6a4ec66e3aaf', 'SUCCESS', 'job', NULL, NULL, NULL, NULL, NULL, NULL, '063e6fa81b6eef55', 1798702103662, 1798702106965, '1', NULL, NULL, NULL, 1, 'diagnose', NULL, NULL, NULL, 1798702103990, NULL, 0, 'fdfc1f2ce0f0', NULL, NULL, NULL, 'portable_json', NULL, false, false, 1798702106965, 'null', NULL, NULL, false, 'rootward', '42ad70ea-a2de-4ec2-a1f4-69c24b2e0e95', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('18f6460940f6355b-f62e49ac9758', 'SUCCESS', 'job', NULL, NULL, NULL, NULL, NULL, NULL, '063e6fa81b6eef55', 1798702106741, 1798702108726, '1', NULL, NULL, NULL, 1, 'publish-webhook', NULL, NULL, NULL, 1798702107473, NULL, 0, 'fdfc1f2ce0f0', NULL, NULL, NULL, 'portable_json', NULL, false, false, 1798702108726, 'null', NULL, NULL, false, 'rootward', 'ab881ed0-d77b-4db2-8dff-e2236b2140b6', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('18f646093c9fe4f5-1b31820acc8f', 'SUCCESS', 'job', NULL, NULL, NULL, NULL, NULL, NULL, '063e6fa81b6eef55', 1798702106668, 1798702108851, '1', NULL, NULL, NULL, 1, 'publish-grafana', NULL, NULL, NULL, 1798702107123, NULL, 0, 'fdfc1f2ce0f0', NULL, NULL, NULL, 'portable_json', NULL, false, false, 1798702108851, 'null', NULL, NULL, false, 'rootward', 'f44724ff-3fbc-4d23-b00c-3240fe124115', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('18f64609400daf67-400ba5c3d656', 'SUCCESS', 'job', NULL, NULL, NULL, NULL, NULL, NULL, '063e6fa81b6eef55', 1798702106726, 1798702109033, '1', NULL, NULL, NULL, 1, 'publish-slack', NULL, NULL, NULL, 1798702107487, NULL, 0, 'fdfc1f2ce0f0', NULL, NULL, NULL, 'portable_json', NULL, false, false, 1798702109033, 'null', NULL, NULL, false, 'rootward', '58e14df5-de1e-470c-a16c-c158e64643b4', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('18f64609b3c9d391-9fcbfe50513f', 'SUCCESS', 'job', NULL, NULL, NULL, NULL, NULL, NULL, '063e6fa81b6eef55', 1798702108667, 1798702112209, '1', NULL, NULL, NULL, 1, 'publish-webhook', NULL, NULL, NULL, 1798702111008, NULL, 0, 'fdfc1f2ce0f0', NULL, NULL, NULL, 'portable_json', 1798702109842, false, false, 1798702112209, 'null', NULL, NULL, false, 'rootward', '078388ef-93a9-44be-8ec7-d7eeec4af022', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('18f64609c1f0ccb0-611995f1726e', 'SUCCESS', 'job', NULL, NULL, NULL, NULL, NULL, NULL, '063e6fa81b6eef55', 1798702108905, 1798702112347, '1', NULL, NULL, NULL, 1, 'publish-slack', NULL, NULL, NULL, 1798702111198, NULL, 0, 'fdfc1f2ce0f0', NULL, NULL, NULL, 'portable_json', 1798702109977, false, false, 1798702112347, 'null', NULL, NULL, false, 'rootward', '620c091a-f33a-4959-92f8-b550ab780f63', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('18f6460acf2d8189-831a7541f8c9', 'DELAYED', 'job', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 1798702113421, 1798702113421, '1', NULL, NULL, NULL, 0, 'diagnose', NULL, NULL, NULL, NULL, NULL, 0, '63b61ffcbd07', NULL, NULL, NULL, 'portable_json', 1798702713420, false, false, NULL, 'null', NULL, NULL, false, 'rootward', '295a62de-81c9-4b05-b169-c61283ae156f', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('18f64609fe2fb9e9-eef47dc79eff', 'SUCCESS', 'job', NULL, NULL, NULL, NULL, NULL, NULL, '063e6fa81b6eef55', 1798702109916, 1798702113488, '1', NULL, NULL, NULL, 1, 'diagnose', NULL, NULL, NULL, 1798702110300, NULL, 0, '63b61ffcbd07', NULL, NULL, NULL, 'portable_json', NULL, false, false, 1798702113488, 'null', NULL, NULL, false, 'rootward', '08e23393-ffd1-4881-9152-e3345eeda1c3', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('18f6460acba24f86-4a74325b42c5', 'SUCCESS', 'job', NULL, NULL, NULL, NULL, NULL, NULL, '063e6fa81b6eef55', 1798702113373, 1798702114985, '1', NULL, NULL, NULL, 1, 'publish-slack', NULL, NULL, NULL, 1798702114315, NULL, 0, 'fdfc1f2ce0f0', NULL, NULL, NULL, 'portable_json', 1798702113828, false, false, 1798702114985, 'null', NULL, NULL, false, 'rootward', 'e6d27e76-17f5-4d90-add2-125dc15e5f1e', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('18f6460acd90fe02-a481ab31f2db', 'SUCCESS', 'job', NULL, NULL, NULL, NULL, NULL, NULL, '063e6fa81b6eef55', 1798702113395, 1798702115393, '1', NULL, NULL, NULL, 1, 'publish-webhook', NULL, NULL, NULL, 1798702114262, NULL, 0, 'fdfc1f2ce0f0', NULL, NULL, NULL, 'portable_json', 1798702113860, false, false, 1798702115393, 'null', NULL, NULL, false, 'rootward', '7f897d7a-d912-47af-adda-91094b69b28a', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('18f6460a86f415e9-e85827e9ea02', 'PENDING', 'job', NULL, NULL, NULL, NULL, NULL, NULL, '063e6fa81b6eef55', 1798702112210, 1798702115479, '1', NULL, NULL, NULL, 1, 'publish-slack', NULL, NULL, NULL, 1798702115479, NULL, 0, 'fdfc1f2ce0f0', NULL, 'd03842ab-22fc-405e-9588-a2fcab95fb2c', NULL, 'portable_json', 1798702114706, false, false, NULL, 'null', NULL, NULL, false, 'rootward', '8b995d61-dc75-4306-ab81-091280190d1f', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('18f6460a7e67e361-d13109efc8fc', 'PENDING', 'job', NULL, NULL, NULL, NULL, NULL, NULL, '063e6fa81b6eef55', 1798702112067, 1798702115631, '1', NULL, NULL, NULL, 1, 'publish-webhook', NULL, NULL, NULL, 1798702115631, NULL, 0, 'fdfc1f2ce0f0', NULL, '100fba7d-5b56-4ebf-befe-67b593ece770', NULL, 'portable_json', 1798702114254, false, false, NULL, 'null', NULL, NULL, false, 'rootward', 'b0fe24c5-d5d7-4daf-bac8-49e17ea59f1c', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('18f6460acb6676a8-c3d004c78a6b', 'SUCCESS', 'job', NULL, NULL, NULL, NULL, NULL, NULL, '063e6fa81b6eef55', 1798702113358, 1798702115896, '1', NULL, NULL, NULL, 1, 'publish-grafana', NULL, NULL, NULL, 1798702114281, NULL, 0, 'fdfc1f2ce0f0', NULL, NULL, NULL, 'portable_json', 1798702113824, false, false, 1798702115896, 'null', NULL, NULL, false, 'rootward', 'e6ab9b41-834c-42f8-9df4-e8302483603d', NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.rootward_deliveries VALUES ('fdfc1f2ce0f0', 'webhook', 0, 'null', 2, '"The webhook''s receiver could not be reached: Connection refused. If this lasts, check the URL and the network."', 1798702112.0585668);
INSERT INTO public.rootward_deliveries VALUES ('fdfc1f2ce0f0', 'slack', 0, '{}', 2, '"Slack could not be reached: RemoteDisconnected. If this lasts, check the URL and the network."', 1798702112.204974);
INSERT INTO public.rootward_deliveries VALUES ('fdfc1f2ce0f0', 'grafana', 4, '{"rootward": {"id": 1, "digest": "08b00275696838e6"}}', 0, NULL, 1798702115.6401412);
INSERT INTO public.rootward_episodes VALUES ('web0', 1798702005000, 'fdfc1f2ce0f0', 1798702103.4410675, NULL, false, '{"fingerprint":"web0","status":"firing","labels":{"alertname":"HighLatency","service":"web0"},"annotations":{"summary":"web0 is slow"},"starts_at":"2026-12-31T07:26:45Z","ends_at":null,"generator_url":""}');
INSERT INTO public.rootward_episodes VALUES ('web1', 1798702005000, '63b61ffcbd07', 1798702109.7564366, 1798702035, false, '{"fingerprint":"web1","status":"resolved","labels":{"alertname":"HighLatency","service":"web1"},"annotations":{"summary":"web1 is slow"},"starts_at":"2026-12-31T07:26:45Z","ends_at":"2026-12-31T07:27:15Z","generator_url":""}');
INSERT INTO public.rootward_feedback VALUES (1, '63b61ffcbd07', '{"kind":"fault","service":"db","namespace":null,"fault":"an index was dropped","began":null}', 1798702113.8471444, NULL, false);
INSERT INTO public.rootward_groups VALUES ('d03197e50f74be79dfd8b68402c42ba8bc2d92d719a3ef9913fdc6d4e86513e5', 'fdfc1f2ce0f0', '"rootward"', '{"team": "web0"}');
INSERT INTO public.rootward_groups VALUES ('a98ee2f6557409d8c9f2ea697b8c807deb2b326bf08283a84ebb1338fcc26662', '63b61ffcbd07', '"rootward"', '{"team": "web1"}');
INSERT INTO public.rootward_incidents VALUES (1, 'fdfc1f2ce0f0', 1798702103.4410675, 1798702109.7564366, NULL, NULL, NULL, 0, 4, 1798702113.2750385, 2, 0, NULL, '{"verdict":"cause","summary":"db is slow since 07:23 UTC; web0 waits on it.","suspects":[{"kind":"service","service":"db","namespace":null,"signal":"latency","onset":"2026-12-31T07:23:25Z","confidence":0.92,"slice":{},"kpi_cluster":null,"evidence":[{"method":"sac-dtw","text":"The latency of db rose from 50 ms to 595 ms at 07:23 UTC."},{"method":"easyrca","text":"It calls no other known service."},{"method":"sac-dtw","text":"The latency of web0 rose from 70 ms to 615 ms at 07:23 UTC, in step with it."}],"change":null,"reading":{"service":"db","namespace":null,"signal":"latency","caller":null,"caller_namespace":null,"normal_low":0.042789169049320785,"normal_high":0.05834339157841159},"logs":[],"component":"service","mechanism":"latency","advice":"Look at what its slow requests spend their time on."}],"path":["db","web0"],"symptom":{"service":"web0","namespace":null,"signal":"latency","caller":null,"caller_namespace":null,"normal_low":0.05989113754791723,"normal_high":0.0816619696389735},"cleared":[{"service":"web0","namespace":null,"reason":"The latency of web0 rose from 70 ms to 615 ms at 07:23 UTC, but that is because the latency of db rose from 50 ms to 595 ms at 07:23 UTC."}],"graph":{"source":"service-graph","calls":[["web0","db"]]},"gaps":["No CPU or memory metrics for any service."],"scope":{},"partial":false,"recovered_at":null}', '{"verdict":"cause","summary":"","suspects":[{"kind":"service","service":"db","namespace":null,"signal":"latency","onset":"2026-12-31T07:23:25Z","confidence":0.92,"slice":{},"kpi_cluster":null,"evidence":[],"change":null,"reading":{"service":"db","namespace":null,"signal":"latency","caller":null,"caller_namespace":null,"normal_low":0.042789169049320785,"normal_high":0.05834339157841159},"logs":[],"component":"service","mechanism":"latency","advice":"Look at what its slow requests spend their time on."}],"path":["db","web0"],"symptom":{"service":"web0","namespace":null,"signal":"latency","caller":null,"caller_namespace":null,"normal_low":0.05989113754791723,"normal_high":0.0816619696389735},"cleared":[],"graph":{"source":"none","calls":[]},"gaps":[],"scope":{},"partial":false,"recovered_at":null}', '{"kind":"fault","service":"db","namespace":null,"fault":"an index was dropped","began":null}');
INSERT INTO public.rootward_incidents VALUES (2, '63b61ffcbd07', 1798702109.7564366, 1798702109.7564366, 1798702035, 'fdfc1f2ce0f0', 'merged', 0, 3, 1798702113.2231262, 2, 0, NULL, '{"verdict":"cause","summary":"db is slow since 07:23 UTC; web1 waits on it.","suspects":[{"kind":"service","service":"db","namespace":null,"signal":"latency","onset":"2026-12-31T07:23:15Z","confidence":0.92,"slice":{},"kpi_cluster":null,"evidence":[{"method":"sac-dtw","text":"The latency of db rose from 50 ms to 575 ms at 07:23 UTC."},{"method":"easyrca","text":"It calls no other known service."},{"method":"sac-dtw","text":"The latency of web1 rose from 69.9 ms to 595 ms at 07:23 UTC, in step with it."}],"change":null,"reading":{"service":"db","namespace":null,"signal":"latency","caller":null,"caller_namespace":null,"normal_low":0.04278229154156054,"normal_high":0.0583301458445559},"logs":[],"component":"service","mechanism":"latency","advice":"Look at what its slow requests spend their time on."}],"path":["db","web1"],"symptom":{"service":"web1","namespace":null,"signal":"latency","caller":null,"caller_namespace":null,"normal_low":0.05988703312616284,"normal_high":0.08165038080204208},"cleared":[{"service":"web1","namespace":null,"reason":"The latency of web1 rose from 69.9 ms to 595 ms at 07:23 UTC, but that is because the latency of db rose from 50 ms to 575 ms at 07:23 UTC."}],"graph":{"source":"service-graph","calls":[["web1","db"]]},"gaps":["No CPU or memory metrics for any service."],"scope":{},"partial":false,"recovered_at":null}', '{"verdict":"cause","summary":"","suspects":[{"kind":"service","service":"db","namespace":null,"signal":"latency","onset":"2026-12-31T07:23:15Z","confidence":0.92,"slice":{},"kpi_cluster":null,"evidence":[],"change":null,"reading":{"service":"db","namespace":null,"signal":"latency","caller":null,"caller_namespace":null,"normal_low":0.04278229154156054,"normal_high":0.0583301458445559},"logs":[],"component":"service","mechanism":"latency","advice":"Look at what its slow requests spend their time on."}],"path":["db","web1"],"symptom":{"service":"web1","namespace":null,"signal":"latency","caller":null,"caller_namespace":null,"normal_low":0.05988703312616284,"normal_high":0.08165038080204208},"cleared":[],"graph":{"source":"none","calls":[]},"gaps":[],"scope":{},"partial":false,"recovered_at":null}', '{"kind":"fault","service":"db","namespace":null,"fault":"an index was dropped","began":null}');
INSERT INTO public.rootward_listings VALUES (1, 'cause', 'db', 'db', 'right', 'db an index was dropped is slow since 07:23 utc; web0 waits on it. latency', 'fdfc1f2ce0f0 highlatency web0 is slow');
INSERT INTO public.rootward_listings VALUES (2, 'cause', 'db', 'db', 'right', 'db an index was dropped is slow since 07:23 utc; web1 waits on it. latency', '63b61ffcbd07 highlatency web1 is slow');
INSERT INTO public.rootward_models VALUES ('kpi_clusters', 1798702117.3772411, '\x789c8d9cddae2637726cdfa5af5b0293c95fbdca8171208fda1e01f28c21696c1803bfbbc958c1ad6edf7874a16c56b1ea635591999111c9fdf74ffff1e5d7df7efeeb5f3efd109f3ffdfee3bffef6e987ff77fefbf4a71f7ffdfdd3e74fbffdf9affffee99fce995f7ffc977ff9f94f9f3effe56fbffc72da3ffdf8f32ffff55d9c53b7f34ffffc0f77fdcf2fff50dff3ef3f7df9cbefbffef5e79fce88fefe71e2fcf33f7efce56f5fee30e3fb6c119f8fc9b9aea9e5b6eade6a95bc8d75ff5d078dded5a1d1aa65ca2c1daca3a94be860df6a8dd8ba606dbad46b62f66b4abdb78e39eeb968ba3cf2deb9cc763b16ee5562df1f28a58fcfe5fbbd4eeb98796e724cdb5566a975ba1eb3daba07579ce728dfcf7d2f9ba3dd53b36f999121739ee098c87b702cb5c69cf78251d7357df4764d2b6a45dedf695d3fd75abbbfd352f76cd9eecfb5a20bb26b6059e7fda173af7bebdaf276a9e7f595ef195dccbcfda24fb5e2762b5b0329f3762bf57ca2efae1d4bb6b721bb868e47af1b3b743cd654bbd6c0b6a6ebeae078c6f908d7f6d4f19c1c3fdf54d7b7d46ddbfd1ed7de1776edd6d95e9b9abdeb267dec94dd53a747e5ead119dcd8dc7cb69cb25397cd5dd47d4574d9335d647bd5f9750e5cbba36b103bbb6eb747d05e9df3fb7cb8efee0cb9f7393657ca76b7f5ccc7eed9ae8d72a6eab5193a1ee38ee3d8d5e7b5b52c5d57b3aa7f6d678aca368eb7f3b16407fd7bd01e745b299b517438ebd0cf9de5a5db65b3edcd3607766b3839bbaddb3b6cbbfab7d22a764eecfa5fc79bfbef413bc2fd75bc45d23f8adbb57d7b1d8f93ab33eeb918dfac7afc1c8bf333690e2ed30cbc8f57278fcb70339afad53d794bbbeab6754e2c979f97c7dbe3e1cfbba5999d775ee6e21b6dec18f9cdb7e3d9cfa30c3ef5c0cea5c114bff352f9d112ccccbd277632bf7767596c7d2b4dbd602ab22cd6d83abeaea7d1d42d9af973b02ce7604acff04a60618c591b0b42ff2fcdcb85797d960fab2a59549a3767adcdc6daf3623bdf01dbda6409274bb8bc953dbdd28395cfa3d5c2afc4d8f6145dbf7e3e0b1e64f3e8658e898771bbb4ebc14a5bf242ab5dcf177259fd3ab3f325aecbba7ee9fe98dc5d9d797bd5f3daaed70b75cf940bcd5974f0aceeeb1fef77becf38eee56dcb55f7acb7d5e5e1fb9493ed6b85fc30ce997b8d7e6f3c8b7e6d56fdda71ed21778ff3e7260b2f7e864a60b88fb271c6e7e5cb2c059e92e71b5c97b16406016864939944a31b994e842240296a35c5c5e37415ed82b8a638181c1a8be829330983b329da1e972d33534157412ed39138eeaf1ccfd089cbea79bfbb5abaa0eda4a50bee7cbc4bf2f668f7cb1d73def135a3632646833c73445d6adc9b1c4f106a0d5a0abb8d11b59a430715c9d3631f5dd86015995ef4e3808433688f48e3d3231f5f80291ceb7a90e34779d63f2eae5bc3cba291d40d121998066098bce63375f49e53b861ea96315ad767a9f782281a6c59fb1e3ce11434a1cf1d39bffaf825ef7c3a3e43b344336d1f37adc972e7b596ff9d4d85b9a5b5b0ead0f4db45f822972045183d28ac8f213030dab8f71fb152335a73fe787fb50210b135291b0ba8dd672c7c10810899a29fad4b80a0024cea75167791eb82d05a09d0d099a37744513a0bb8de8327366a55df2fce62973328c330a234b9a88858388bc479cc6167826f3a6e19a7d397aeaf8bfbe5f3557761c867193754fce57911ddbe0d1fb7fbf379b8c2c445f6e340e52ac3b6db8f4eecf51772b3b8e3133171bf8b619f6705412832df0fc7f56b727b038f7d62125ebf6c4781eaa840b4b81055d123891a83887d9c21002288885137d12773128cba8314a12ed60048442514d65ebf0972c61d77b6c812a8ebc3239bdb6780730e40c726f8e3ac38ce7770cd39bc1cb889c08b60980bc090db87c107b97df90e9fe6698f47045f000e8ac146e9b6be084cf43ae7c5e56a97f7239c5f6f488086659030ba47cedd9abb35a27ea621506e2eab7ec29ac616bce8ba1b6f6af1abc7ed1a45f088a73bed073682766c3e4c2c6042ccf007e47ee7fbfa43f3b46547f3446042b46a384168de9b697c6eeb89c574df0d747e2e073e6c96dd1a2c9395d8e3350c9099aff3641ab269c4ec653b5875a313e28f4f07401885185654e07363923703fc0ea26995a57150252bd5f9408254aa4772de280b5e6ffea62bd368629167b46187c18a3b5e16f4d09daf841c5ac1f90cf9acd35759cefdc87231c00901088309d224218f0ce0439787d39cbe698a7c6f3b0e5f267197f2856d28893a98620b53e8ba3e0b2e58f9e2c947852686fcf92cc222b3e9d6c745a8b574cfb971f98216278dbba609d6acad711f70ae382147bfa76041b9dfe382cd508bf05886c2f74d5fef44526c3e085c060cf092df599d180b41e450f09b0226756e7272f5d88a7d2710909c77b086e2f539a7ab37817485a32b5883cc3ed52507917d032bb6b2f9249e9e83eac90f1d982008d18a5a8093a6276e8cb20d3d414b05f37691e43da8a1b704b0acca9d01105dc766dd9caaff1bc49c7ec92075264039c0880a2caa4b1d0db53670a228d8575d7cfae914f8e90007de2b24c64dd0e520643ae4057803ec121702dcafd204f5aa20610057ca02350e1062d3f00a78740352991dd54633678790f0bace4aa9c4d20c5bf52b3431c2cc845a55337ade24e63a81a1c97bc1d1f5015a5aa336780ac18f4eabcd01410133514499e4d4e5d01402a145d3ea661002161d7891f7b762b362bb204b304685bf9b19280f28a9a7299706d282876838674d50e0ba029e41af5140621b40e086ce37024004b97d0eb7ef68afbb2a76668eec07c00e7b359c1d97f55e358abe9af103978f00d78c6e6662fafc867a98c5f99b73abe37fb103c0b1ec61572ba628f0c02739c1d1c774de58178ebfeafc768c3d780b5b09300500509c5a1f37e078431c8c4e9a7abc95990972edf339c886a3a7e31a4022898bb573bf3a6ca7736e2ecb17b4c30c85098eccf50085c3ef74582eb48701c77450df3ebeb9ae1586dd02a2a42918dce3846dad65fac7b78863f93cf76b25cd5434b7cd604498c9a8cffa7a3329cbe39f0f65f8fc6806467eeee43567783c8fe8d9065ebbf05ae77e3082b641c4e065061444358d74b0f7f2c7322501e1717e848f5733fd91cd49c0460d634bd8a133bfbb670a3369a56712c6fcdd716fe6c48c308a91eda29f20a3e62b80c149fd4ccf6be3fb3199ef9edec3307f5456d360969fa0c96aaa500a27af60f1794d56af417386b95277cb0e69283e5949018be784039288ce20ab8fc76670d14051071f8021365c661966247290acc09c1e2368d12a3429682214afa3cbb79e4fa24c68cb61d59463ae93344af0e02c0539c5616e42c7b692b7f361523802974a9c3f0e46c9db92d33e3842a86280150017338516e6d4b979fd9f88229ddb15926291412e008512b57503b85d8998283254e8ee0bc7ee248111af800845b0e34a40140ab645c12daa626d24316b2a528b63d6f455902bb0f0a978761c087c7d83afb71173f0b8fc914ec6454d14188a4ae46e1a500ea23954c6d0f0720e477a456905e483de041302bea1820f2a717ff0ff0d5b214470d2a905ba808a008df08c0d1082890eee682088a29f249a9fc9a821363006113ba72885849f397912e71a74062c8df89eba000d1330b60226028416281fa9df1140163fa90fd1042f02a924f4eaa28621a0ccdcfab2f032855196a219beb7b8ac0d0ad8e2e376c0486c88ad293de318b5fa109468ba7a41b1ad2236e0a4c812394e609751781ff7b1c4d3a375688ef62d1cd08103277b10869860ebd405b981e60b7e626848e2b90bd9ea5d652cb6dcd63a842386907d40420433fd8c4f0b788023d209c45d30c211008102bb19c0856810003188e76162a01a1e9c05d28115e623220d2b7021e9b8dd1cf75b23d1123d264f0791d00389a13732ad3e9d79155cdbc8b0d281eb1a73dacf9208ce0a0f3cbbf989663881675be97c70f8f8dcf6eef6f2c963edf9f24b08841204d062632541ae4011c670e2e6098a40c4ed48fa45077ec424993fb9974976c25d9899b78e529b79889e0e87963bb6c105fac4891d24e98efae9389949929c964dce74817770929eab997708530974ffa0270c5e242e093c181c3c598351e71efbdbdb58b6b0de70ae1bdf8217eb17bb1b4c18fc6c0f6ff931563155c1ed07d13e2d8eb427eeb86d0497e177507895dbaf6e0d8b1e563b0637af590dec8601df36004c6309f88af63ea815ac6a82a9c08714039832cc53a42147318a584ccf3dcae325985f15357117e0eb9ae6cf1a117bd5343f61be0d3240c2a9d0059cc22cddf4046bf8e426c009a38b62816331ab7ba37b37483f6b9a45d84d1606bf9e500d696d262b6baf4e888d9a8613c52e61db53005a8a514719cf86758e690a540eeebc22dc8f848c03ed041c6a0023065287ba880a113da1d650725589d319f2c0a9487e66965c6736a85d79f1b674aedbd776b9ce03db454b9405790c878c283271e307de28079cf86fb893d94307d740e256642813502142794da8eda28e9b4472ef013fa1e05d1ac8c132fb100f5048ae8b857849156774e4be6218a4348b425396bcccc32bdcad6225446132144f2b78017aa13a830736548888d2c9d9cd5f90dc6fb0847143b5b0215430d0299a06dc5a43c350d2dea0f9d138381130144da0e0bc3e9981c6d10d25e032ba7b0a129de41982e32bb451366cc4005fc061801dd055f2e2c9db82e5404911492936575747ff8acac99aaeb9106131f41a6bd19d1194624ae189be4c1509d90d113a9aa6413cbd463f1029aea81839ae85cc25b9a8685a9f5920a4398484374ade0e50c3d6843186988b593704542762dfd836c20ea881c3ad21683e52b31b2ea377f8b8a2636d0a01b72695a5155109b98013c211af666257b809b1165550a116ad851852f5341faf74a13196a5095ffac26835a7966a21b697e718dab2008adb09975844278d09331415c6b3f662a903e7978d360141f40a48021f366178dbc2eb747bd86e7873163e00e3b9ca309070aa35064e6d4633035c4d48b4e7898d24ba91c47ac404ed85cfdd653e0f6f44e1e3a35aea30b36da850d2d969274095e588b2484f235eed8405f76e86623a852ed318828854ab99f9e600d8ddaf1b53ccf2987b02e0b240505c8410162bb23e85c0d506a630c62b9628af2881fed360640ddbb475f8f6cfec9cdf82846550d15d1bd12d7734cb20fd31148fd930e8706d85b9803fc04a78380633d3206498b91896685cc690dd8f99eeefa6098fba6ca761456738ef25a75f6635ba08eb4e8fa158860bc3cc843f4a5816897051c58313ab9baa304d054c2cb5bd228a37778c525d3cd1cd4d54d7ed149367962d56b365dd2941d1d4666acec6829a05d0313c954f5a860de8856e6af0039b97e1a5e79aa5515cbbc4d26a60ea74f5519af390f22c386158d149194ee6420a51cc4eb8ea28929513c5acc460980541b684fc55a91bc543feb38c46a6b3eda9e4b72e8579efab785da1512b2204a245761582a5695c62f88973a81c62384ee8a2804279608ff1751d056eaf6ff51c35a8a068821a5d1accd81250664d504595a20d72286498a9a12f8adcce84101d0195bc3b2afa062a404ab8686fa3c4c351046443a49103318caa89e0d44a8cd57cc533ee512bba7f83a28787cf20f896e19a00c1847014754f348c58d4522ce7ff3015b476b550a1e04ef2ddf241086809f88e8df65192a28802e6180006f5b709308da26e2e70ce168a914c75bb73f11c501c03364381b9a57517cc8083989ba20bd77f002a1acc4ba58aa454b053a540737fa57b64412632fd03da3b1e4300c23a54ef881b9be296a6af5096158f005c7ca6cceafe1be669f1c5137163abaaf1e036340e110c1b9d6e11949740eb6a032a8cba4cd4ba999a8f13766320a7bd52cc2edd6334e1db01bd76920899419550b044a0e51a0510ad1a856b118d4d41a6c6954560a45263541b4514a826d1c1135d4b2a5836656baa974eb2a0d28de2d2ccd29ed40963314c5f2e97623af49f294e9e12f8bdead05d1db24fc84be7374e7bcc49b8ed6ab027e70eeb1fa093669db63b83ebed035fe0446d3cb6599cc859989e1361792ebbe642d9e832f859568fd723224cd14ad192058e6c06b93ba867af576e071570bc010165b960e283a0a076305cb179b228a7bf0e58e6e3cb767c332f11e62508a6753e0c11ae382caff290201d0eba6919235d57f12177bc82ccfee40fa7fcaff0d158626ed73af417f40d0eac56000d5c33d05cfff8877de2c8328ff1e88ff92d74307d61a0323f240eb70d773e86f8e0910b275cf2519fe2e19b5a49c96258e5b28e3ab7950fbfdaee37dd9ed06458571f53e40ff460a13f41a41144353cb4c2525e89ee839ba3bb44979752aa2b78abe74d733926187cd7b4da01e170d2e56ad48b0dca89a6d1f66caea370ac9ec6f22765b1fcb72c83187db7a77b3ce10365a3f762f4ee72e8fd16dd3758dfb4c70931200a80465d96367bbc526cf0045c0c45418530285c415152149ea95c6efa3b5552386d7112233fd4a4d296ad2c2752282386bc2c226d9524515d3226ff96a4762a17fad0811bb960ab0aec6d507f067028a2704f90a71053970d0a3aa89c1f7392106a50131d63c27ecc217278ca47ce4d39662079a359efd2a8dad72037a8a07c0e8a4754382173b9de3f8c698a46519f1909ca28460228d88250c43e3c3e1e84508b429b757eea08a4fedda543696343b6e80b2d605920d0ff5d9f406582859086bc3048fcb70eb666c142528b898445c9e5324f416d04d598164262001d04820e0c817fe08613a4c1293495465d649ba81e1d04d1602f6ac70841b482a401e4c891d639f4a0e9fa53f80b0a2dd099bcf7a3534ad27875ae6fe5ed564052cd602b080c4e018615811191cb7f14b784d04bd9e81c2696a0504a857a2a1460024355892dbd430862e6d73513163aa2a1b4518139ab2723a51392d1c612ca185353737478b6a4027328b4f79910739463529d2cc9a551a32c6131a9044d062021b990b46aa10b4db03b2466a2754cf003c0c1a5132c1f916c7769973415e9aacc369f0b00403c6202af164e4cded60e9080d428799f6a9a94e32734002b5cf4d83e0a28c011cbb56376b1dd69529fa09abe962b295042705a636cd74d50833e0d235c86315d9eb90d229eca41a6b4b6bd790c8306b3d32f7fdc460dd5728683432fdf56615a6f1757ab58e3ed1c36961d3e6a29961989e29ac11aeb9bd0f6425d7f0c3ddd976b081e21e1dacd8f0cbdb928b3bfed100617e3b50d3a0c6524392aae1b6cac744d03ca4033968847407893c7430f967c5ec9445a11527e22dbcc6f3cf5e2f11f4617cb5868f577dc9b3d4c844c038761f166584de91fa521dee5d1fc36687a0f4ab5085397a1d970014ab7bee13d30d57530d520e8a3c0c57453b814f62c25da7e7c2d237d7b6fede9c54287a9886aa622d2fb3bf6aba6b0f0c14c8b6d96ccb0d67b22164b6815e491b9e62b2fc626b0636c90fbf0821ccdbb3d4c159cd801f836da36a1d85ce7d04c0db6e692267889e58aa7e4f07995e08561fe312895aee559203d48e5cc766a27921558966b255a7fb513662902990377341f832ae0407966858cad701095f28adae5f0ea82a80df45fa413979299a5702696ece828123d3a6445a71ca36f819791f2ab232750c229df622f5ea39442b9db4460fe503ba8c82499ec2bfe880b1b116793ff96028c5084519e7b30848ecc426166b231801c189922baba447f1484125e38fbd860088530658ba2e0d8db51a9c5f4a60ee805aa0ab3a21024251084f2d32024833336619ea8dada8413a016826d1c49b965e9aec854cc0f9493dd602c801bddf5141b4641c1b875b3196c0d414089e2320c5d0cc151e1281aad696aa380300c5d789c0d70a0043227fb502a0823da576fa3a6eb2f751731bfe2210419d22f33bd8954c00cce2576e5e507552c082041f504f597e8582eb70d300535135b772a64ea7b890ad89d92cc1c88619a71cca605aee8505fd5153cccb7843f632bc8e86c44d2aa186c23196cb1e8931221a8b82a76cfd5430d209182188d2d4a12b60b05328564f32ea9609de9576aa3e52d1e544db3b90361a66c3dd84b07ecb74ee0c409cc574845940e8b0ce132af3f7677743312f8b19a614881eb49e393a7bca67767b4241d6baddbb171bc87fd5fedc614de2eba5c7d699262a4dbc3e2c7c6057ab7dcec76bfde9631b7bd76b54a9dae9af0ded7b5ac7194f5b40ef3d1dedce7428352d87c509298581ca48a636698d70eef600cf30031bc1b609abdd800938ffda226e7f3d1136f9787b734f6e6e24c1f5f0ea924e6af14d3d50ccd71bd39dfef4ee01df8723a3eaff18a265cc5b08d0faa858b674c55bc3da0fcffedfcdcdedc31f3eb8bbf2a913068d80f3c1834b83462be8d272e7e70769fc362ccc3147e145bbf7ea51edf916de8b51880cd7cd6a5126e774307ef09d1fef3ef3e38a2f0b6d2709d461850598f8a57496101a72c57d4780a78ab6fc94748840b6fd23b849850de46943eeb5da0cb8cdf079c888783cd4a848b8320cdc6300b51b7e18337439938e8de94d5fbdb1ce5fa8962ce0f52e3a36629df8e0ef2009734d5e574c1254ab50ed390388bf016acd8e621ba777ab4f29c860bb9bd552c711285cac9d20012f24d55b9dac16aae9a5002c47637d5db6b77aa52a5d5bef2762911e2cc26794ce4dc96ec1345026924670d8eb9072eb68941ee53de77b8a46d2055eb5eb35375e9a20936834e0674c01d3598018ed0efac2dafbd516136759d1b26634f580b0bea04dbd2071b018851b5c047508549200eb66f5ae7d86c532808f770f180933a08850d0e7f6c4a0d3103e831113da01ca258df606fa5a2716733c4c04cef0af5164e0a2ca9f86c2616cec97ffafce9b7dfbffcfba71fce8dbf2ffffddf9f3ffdfae5f79f7ffdf2d3a71ffe7e1a3ffff6dbdff46ffe7ac4a71fe2f6f8f37ffdfee77ffbc7feca451bebdef873ea0f28ccdece673fefe484f0fffbcf5e44cca28babb6f29ca51277f3ce5997eb1ff8431859c6c7c527ff8a7d8bbfeeb6b9fb87317ef9f2e3af7ff9f2d3fffff1f7f3480754eefb7705ee0bf81fa0a5447c789c3dd609784dd7160770437931a4d2a4a62889a19a8722cedad35a62a821b48647e94351951a424a4b5b8a8ab135a6dabe2a414a3c31a65a1253538dc42c1131b48921a2115409450d9fe9fd73dffbdeb7bf737387dc73cfd9fbb7ff6b9d929d72500ae49614c925392767e4a2e4e279ae1cc5bb47e4029e9d92759221db659f24ca5a49903859243365129e4d96ee320c8f53e5156922f5a599f4917252564af82adfe5c39cca3ff246dec40bf97d1ec3af710f1ec66dd87263f6e39bee8acb72052ed36d764bdca76e8d1be986b8a6ce730d5c3d57cb3db4c536cf5eb33fd90df65b3bc77e61c7d9d76c4b6bed7336c056b6c5e657b3c97c6ede3331c6334d4db0b9a7d3f44afdae8ed59d742fdd4c57d2f754beca543b5582fa46bdaf22550bd55c3daf9ed2152aa26cda42c9f435cda0589a48a3a80bf5a208b2d48cea532855a76af40cc64def8e578e8abc7bde36efb697ef15e078ea55c127d7bc27deaf9e1f0553036a484ceda827f5a34938d7549a474b681deda57d74962e5105554d35541d546f15a33e56cb3176aa3f5405edafc37407dd43bfa797e9747d485fd40f750d33c044e29ea69b1493672ae03eebd8e6b8e72eb6871d6ac7d804bbd4fe68d3312b47ec65ebe79ed85057dfb570235c2f37c6c561c4bb6477d8ed74e7dc63f7c405706d6ec68a3b737b8ec21ac4f2743ece07b0265ff32ecee60b5cc801525eee7298349416d259fae3e8279fc80c899159b25416cae7b245b6c9579225bb658324e3d561c9914229d3fa37f8c883993c392067e1e72cdedf2327e4badc8096023989f737e1bde3b257f2212d51364b92ac809f68592953303e9201d2577a4a6fe924248d2544ca4805f98beff16f7c8ad3f918afc5e36c5e8c6befc3bdb91ffc84701807f03df8c971852ed5ed728bdd0af7becf4f5b0c7261ae22fcdcb2e7ec619b6ad7f8fc7c663f819fd698cb30f809b497cd41f8f9d48c3451e665530d7e8af571bd5f7fab27e97ebab7ae0e3f9575b64a53df41cf876a82eaa93c15aa8255155548bfc0cf565a43f3e90b1c13291a7e7a900741ada82efcd4a3401829f16e7965e8be57eae73eb49cf40abd4bf0539e1e7895e921f494fa09859f97e0a72bfc0cc1b9a6d3573e3fdbe918fd0e3f01f0d34819d5077ec643cf0eb54765a93bea99fff9f9187ed6ea7cf879a0951133d44c30abcc6e9366aa5a3fec96976d47fbb68dc2fe89b5f1f0b3057e72ed499f9f2a2ed4bdecdab870f7a67bd7cd74737d7e7221a8c8e7a722fb63b60dfcbceaf333022b91c01bf87bcec5ba1ce1127ecad5e127441ac9f3d211ebd8198ffdb0bea36514142d95145920f3e167058e2c59031fbbe06717fcfc0c3d096ebbbbe08eba128c325c891b61280ec44a0fe209fc1e8ec5bc0ca388b3f828579467e50e57954a5052475e8499be385ac369771921b325563e83ba4488dd25eb216d89ef577f84d48b928d1cdb82cf32a0b8488e21f5f6e36f9afc8af1971c82ceadf2839c47aa2d87cd353247be9479b25aa6e10c6fcb489cdfc9abc837833b0d86d15ad2406ee08a9e721eae6e0767f27acc4b3c4fe181fc16b7e508a4dd4b98b51a5ce8cebb7c97e68eb914cced3c37d1c5ba01ae378ebf63e73eeb1ed8127b11fb39dbfe80fdfd959d6267d9e1b69d6d6b9bd8176c059b67724da65962269b41a6bfa96f1a1a3fb34f6fd453f51c644717dd4607e907ea8a3aac92d50635538d524eb16aa002318ae91aeda73db48ae2298e26d0708a414e455024ac36a730aa49fe54050a9f7a8174c3cbf62e78c7a075bf770a479677c6bbe6e52101af787f7825de232f806a516d5230de11da07d0bb341ee75c48cb691ba5d071caa7fb74956a2bad3aa9a1ea031587ebd9a83290764f54b0f670a563f53cbd592760a75dd1b54c8409357dcd1833cbac33774d19686d602370df5ded30789d6717da0c9b82bccbb0a76d80f3c74c5544da7574addd5b6e0aeac67c97e0f662ff9f70d75d79beebca61b61dfc389f9f37381a956731d625858b7927e7f3757e56aa4955794e5a4aa8b441e2b484d7bef0fa86cfcf029988dc4b44855b857ab7087e92b0fa6be075a3fc821ccb84e04c283a003f07f02c1196f2a07807fcfc0c3f4970b759be47da4d436ec6c36369ca0d40928ec4e884dfea013f6d7db53208d7719def23e7f2b8007a927c99bc8cc7f1545cfb68dc4337a45c2d544a3fbe033fe9f093e936b8cfdc5417e5f313ee5ab9c62ed8e7a7187e76db75f6739f9fc9b63fea457becfcbaf0e3670f980df033caf43261a6ae79acfdcc41bd48a7c2cf3bf0f38a0e809f5b2a1749b74acd5523d520f58a6aac5e50feaa844e5221fcac4526c5d2a7340d6b3e187e22a0a025b5a020aae1f353e29df5cec3cb052fc3bbe8157ba7bd3dd074007e6ec34d59ba82e47b046335e0a729696a0b3f6fe05ce3688ecfcf77f0738e4e5379554ed5829f4835580d839ff56a2bfc5c50a7555df8e9a3a37d7e76c2cf651d6ac24d4ff38e1966b69802f8b965cadb10f889b4fdec083bdec641d062f8d96b0fc1cf6dfbd806ba10d708156230fc7ce03e819f7454ca6c645d09aa4979aecaf5b0672321a72f0f41cf329e27614727606ce2ddfc906f725de44f80d4c4ea856025fb8b96aef24f1927afcb5b32175d512c4c24415201d2231ee99308272721a7047dd40e49858ffd70731159f400aa4e483a5e97695d9a4147202e1572be85afb5f8e60aa4661cb2689a8cc79963a49b3485244f44c2f0cbd5f11886dfbec5e7d1675de234de8f6bfc9257a0c247e1da5b723beec5e1dc04f53f907f7367dc5aec92ed6eb55be0a2dd0c37d045a24e86bb47360895f226fc64db1ccc53b2fd979d6a6762feda631e9ba34e56b48fcd469363e2cd4a33d88c376fa2529645afb5047572ae1ea8bbeaf6fab62aab4f217f2eabefd53c15ada29040f55590aaa7aed219caa5744aa2a558e9b1f4218d869feed489c251f71aa3cfaa4d95a822fde9f9533eaae551a44e0eec64c2d1415ff2dcf07251311f7b7fc37f55a3108ce644d4815ea7fee8da26d26c5a40cb502b57530ef2a71ad406290541839183716aa94a52db5511f2a7b62f7fc6e9f9f0b3439f40b50c36fe462153b7a2d7da674acc2953c96adb06c9fb2aee7f86fd088212d03ffc044167a1a722fad287b61b3ad47fb8b791e193d16dad76dbdc4f1094e7fe740f5c05cc76137428add1e70ec13e8ee18f790e27f276fe814f63a56e7220f67c00568f503d3a601d3b610d0748148ed158e52f901693e16721146cc4b102fd566925cb41aae4a2cf3a0825d97072047e8ee0553e2c9d85b53474ebf9787f39bc6d45c53d848efd4b7c7fa6fc1b7efaa396c5c850192e63519f05bfabd1a9d79400f9931fc1ce198cddb8c2645e8ac709b8e22130d40eb52b1cfba10e57e6abf0b3177ed6fbead774ec9d81ae0ffc94765a2ff8fc5c869f9fa16791fd1a7ec6a2d7686f3ddbcafac34f257bc8a4c2cf68ecd55ea69e79a2cb99437a8f4e869f61baeffff36737f267a59aa346c04f7bf522d6b1827a4c27d06bfdd7cf2cacf57424d0205430818170f8798e9ef7f9b98a3a75c6fb053d56169266af771dcf4b2595fab90f3d4fbc07e8b602f0df0da90ebe1b41dda80f6ae138645aa99f64ca809e7c2aa7caaa9af0d3197edef1e5cf16745b85c89f3baad44fb49e023fbbe0e7775ddfb432c6cc30c351bdce9ba3e6b609b2a1f0d3c576b723ed87988b38fb0dfca4605f9db57fd9a7b609aa5757d4fc21f03301bb30cefd0728cdf23c');
INSERT INTO public.rootward_models VALUES ('services', 1798702117.4231021, '\x504b03042d000000080000002100f86fbac6ffffffffffffffff0d001400302f6f6666736574732e6e70790100100098000000000000005d000000000000009bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9366a1aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91ac63a9a3a0ab50a1400ae1b2c321a6f5abcecb7bfbc9858976065efb9463df2c2cf607b00504b03042d000000080000002100967c611bffffffffffffffff0c001400302f63656e7472652e6e70790100100098000000000000005d000000000000009bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9366a1aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91ac63a9a3a0ab50a1400aedc9e93e13ab59c07fede639bf8558cff40ed8d9c3c3173b60300504b03042d00000008000000210023db71acffffffffffffffff0b001400302f7363616c652e6e70790100100098000000000000005e000000000000009bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9366a1aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91ac63a9a3a0ab50a1400aead8c1b3f3cfa77d03ed5d57dcd9d6727ec7fc43a563e2ede6b0f00504b03042d00000008000000210087d7e262ffffffffffffffff0c001400302f7370726561642e6e70790100100098000000000000005e000000000000009bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9366a1aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91ac63a9a3a0ab50a1400ae822b733689fc796f9febfc75dbb65fefed772f702dd4fcfede1e00504b03042d000000080000002100f16d0965ffffffffffffffff10001400302f7468726573686f6c64732e6e70790100100098000000000000005d000000000000009bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9366a1aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91ac63a9a3a0ab50a1400ae04f58d57d709f03ae817fe3f706c299743c3dcecef3f53781c00504b03042d000000080000002100ee76bc75ffffffffffffffff0f001400302f737472656e677468732e6e707901001000c80000000000000092000000000000009bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9366a1aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91ac63a0ac69a3a0ab50a6403ae03a17d769b7227d98b6a3d3d9855f7c8aead6efb94ae941b768bae8a2432a63fb3fb62b26f636ce30c7b89e00fdb7e723eb27bb4fcc97bb6491fed2c8327b814bcfc69f7c7b8206f6ee2027b00504b03042d000000080000002100cf43088effffffffffffffff0c001400302f6c696e6561722e6e7079010010001001000000000000e0000000000000009bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9366a1aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91a463a0ac640a4a9a350ab401ee03a10da67b7297792fdee2b55720e574ed9b5d56d9fd29572c36ed1559144c6f467765f4cf66d8c6d9c612f11fc61db4fce4776710f530e75c85eb55bdd7bfb685bc827bb3fc60579731317d8ef3eb7cae5905193bda8d6d38359758fec84e41394b56feeb1eb3a76f4afcfdea976f7f6e671bf2a8bdf7fef3c431887cd997d8f963f79cf36e9a39d65f0049782973fed42bf5fce134aedb10700504b03042d000000080000002100deaa56d5ffffffffffffffff0a001400302f626961732e6e70790100100098000000000000005d000000000000009bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9366a1aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91ac63a9a3a0ab50a14002e6dafa72bdf5e09d99f7fb9c17a9d66d8feec64ae8382ade1fb01504b03042d00000008000000210013e0c873ffffffffffffffff09001400302f6c6f772e6e70790100100098000000000000005d000000000000009bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9366a1aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91ac63a9a3a0ab50a1400ae4ecfef53aa76f21e50ec7b1ddcf688ebc06449de96dde2020700504b03042d00000008000000210035f1f850ffffffffffffffff0a001400302f686967682e6e70790100100098000000000000005d000000000000009bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9366a1aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91ac63a9a3a0ab50a14002ee6e0f6c5fade7c0e2e9abdfa97ddf91d3c97043b0a3c11700000504b03042d000000080000002100c9a40a97ffffffffffffffff0d001400312f6f6666736574732e6e70790100100098000000000000005e000000000000009bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9366a1aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91ac63a9a3a0ab50a14002e7113d7e6252faedbfb7d8b3868fff5bcfd9ebabb669fd92fd80300504b03042d00000008000000210022c2e078ffffffffffffffff0c001400312f63656e7472652e6e70790100100098000000000000005e000000000000009bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9366a1aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91ac63a9a3a0ab50a1400ae691aebadef9e627398a6f48bf16827b383d0ecf9076327303b0000504b03042d000000080000002100d2cd50aaffffffffffffffff0b001400312f7363616c652e6e70790100100098000000000000005e000000000000009bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9366a1aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91ac63a9a3a0ab50a1400ae6593d5fe3a5dbc6bef76a4ae4ff2f65dfb05c11f1da3afdfb50700504b03042d000000080000002100f180f645ffffffffffffffff0c001400312f7370726561642e6e70790100100098000000000000005e000000000000009bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9366a1aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91ac63a9a3a0ab50a14002ef969ab3adf9bacb67f29bbf9fc936dabed8fe60799de965e6d0f00504b03042d0000000800000021009fc1554cffffffffffffffff10001400312f7468726573686f6c64732e6e70790100100098000000000000005d000000000000009bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9366a1aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91ac63a9a3a0ab50a14002e13b1c3b6f392b91dcc7cabdbf7cce672d05c1b945bbe9dc30100504b03042d00000008000000210044e7564bffffffffffffffff0f001400312f737472656e677468732e6e707901001000c80000000000000091000000000000009bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9366a1aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91ac63a0ac69a3a0ab50a64032e4b53c6acb35ed7ec270b5d165d687dc99e85259983b9e79afda2dc9ad7653997ec2f5fd9dcbec4ff9abd9abaf693bbc72edb57bb5e2873e4bf6ceffd8f57cfc2f9b2fd7feb3a731ba3abf600504b03042d000000080000002100db2f36cfffffffffffffffff0c001400312f6c696e6561722e6e7079010010001001000000000000df000000000000009bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9366a1aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91a463a0ac640a4a9a350ab401ee0b23465cc3aeb75cd7eb2d065d185d697ec59589239987baed92fcaad795d9673c9fef295cded4bfcafd9aba96b3fb97becb27db5eb853247fecbf6deff78f52c9c2fdbffb7ae33b731ba6adfa0697bce5b6e9afde244d6c20d7bbaed0fadbbfff9dccfa9fb9ff2aa1cf9f072813dc303338e9a153ef6cbaf1530b5384db1affec25035f7df24fbe76e8bfe56bfebb1efe0f91a3161ef227b00504b03042d000000080000002100d791dd2fffffffffffffffff0a001400312f626961732e6e70790100100098000000000000005d000000000000009bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9366a1aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91ac63a9a3a0ab50a1400ae457299157e4e5feca6dd6336711362b16764b177973df6cf0e00504b03042d0000000800000021004717d4ecffffffffffffffff09001400312f6c6f772e6e70790100100098000000000000005e000000000000009bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9366a1aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91ac63a9a3a0ab50a1400aef30793269e9af367ff71411969269f3ffb7f6968ec2bd5fdb31f00504b03042d00000008000000210081d41d64ffffffffffffffff0a001400312f686967682e6e70790100100098000000000000005d000000000000009bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9366a1aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91ac63a9a3a0ab50a14002ea144a13cb5be2ff60e99598119595fedbf97a97fcefdfbc51e00504b03042d000000080000002100be9ae71fffffffffffffffff0c001400646f63756d656e742e6e707901001000dc01000000000000de000000000000009d90416ec2301045e9b6a7b066e32259158888120ec08eaa9b2e901555c69934914c1cd94eaa8a720a2ecc985685a4aceadd7f7fe6ff918fcfafeb97cddda81bed798e5e3bbe64fcab9d72c178615d70aa7eb32ec7c857ca7824ee4bd520e98759b21063c10eecdfef7e0f1d3a5fd91a966c2a18ec30943627019d7240a0ad4365a2f9b448d3749e2493c709611fb0213aff565a19e3494a29412b17e2a22f6d03996012f2ed454720e103af501ce92f653405efceb6cd4fe870806ca302d6faf3dcd0aff8630eda2eabe7636e64d3af1745a56f67f7cd61f6af9b658713504b01022d032d000000080000002100f86fbac65d000000980000000d0000000000000000000000800100000000302f6f6666736574732e6e7079504b01022d032d000000080000002100967c611b5d000000980000000c000000000000000000000080019c000000302f63656e7472652e6e7079504b01022d032d00000008000000210023db71ac5e000000980000000b0000000000000000000000800137010000302f7363616c652e6e7079504b01022d032d00000008000000210087d7e2625e000000980000000c00000000000000000000008001d2010000302f7370726561642e6e7079504b01022d032d000000080000002100f16d09655d0000009800000010000000000000000000000080016e020000302f7468726573686f6c64732e6e7079504b01022d032d000000080000002100ee76bc7592000000c80000000f000000000000000000000080010d030000302f737472656e677468732e6e7079504b01022d032d000000080000002100cf43088ee0000000100100000c00000000000000000000008001e0030000302f6c696e6561722e6e7079504b01022d032d000000080000002100deaa56d55d000000980000000a00000000000000000000008001fe040000302f626961732e6e7079504b01022d032d00000008000000210013e0c8735d00000098000000090000000000000000000000800197050000302f6c6f772e6e7079504b01022d032d00000008000000210035f1f8505d000000980000000a000000000000000000000080012f060000302f686967682e6e7079504b01022d032d000000080000002100c9a40a975e000000980000000d00000000000000000000008001c8060000312f6f6666736574732e6e7079504b01022d032d00000008000000210022c2e0785e000000980000000c0000000000000000000000800165070000312f63656e7472652e6e7079504b01022d032d000000080000002100d2cd50aa5e000000980000000b0000000000000000000000800101080000312f7363616c652e6e7079504b01022d032d000000080000002100f180f6455e000000980000000c000000000000000000000080019c080000312f7370726561642e6e7079504b01022d032d0000000800000021009fc1554c5d00000098000000100000000000000000000000800138090000312f7468726573686f6c64732e6e7079504b01022d032d00000008000000210044e7564b91000000c80000000f00000000000000000000008001d7090000312f737472656e677468732e6e7079504b01022d032d000000080000002100db2f36cfdf000000100100000c00000000000000000000008001a90a0000312f6c696e6561722e6e7079504b01022d032d000000080000002100d791dd2f5d000000980000000a00000000000000000000008001c60b0000312f626961732e6e7079504b01022d032d0000000800000021004717d4ec5e0000009800000009000000000000000000000080015f0c0000312f6c6f772e6e7079504b01022d032d00000008000000210081d41d645d000000980000000a00000000000000000000008001f80c0000312f686967682e6e7079504b01022d032d000000080000002100be9ae71fde000000dc0100000c00000000000000000000008001910d0000646f63756d656e742e6e7079504b05060000000015001500c2040000ad0e00000000');
INSERT INTO public.rootward_periods VALUES ('redeliver', 1798701900);
INSERT INTO public.rootward_periods VALUES ('housekeeping', 1798702080);
INSERT INTO public.rootward_periods VALUES ('cluster', 1798675200);
INSERT INTO public.rootward_periods VALUES ('learn', 1798675200);
INSERT INTO public.rootward_replicas VALUES ('063e6fa81b6eef55', 'vm', 32);
INSERT INTO public.rootward_schema VALUES (2);
INSERT INTO public.rootward_snapshots VALUES ('fdfc1f2ce0f0', '\x504b03042d0000000800000021003b28359bffffffffffffffff08001400726f77732e6e7079010010008822000000000000f612000000000000ed97f93b54fffbc7472524099135325352936d46a9e8750a6951cad63b44764512652b8a289594b7a528914267b438d3a62c212a5b8ba212930cd294255b91e573fbf6fa0bbebfbdafabf9e55c8f735ee75e9ef7edf23c095b6c366fdd21440ba41dd270730f70f5d758a9a661e861a0c154d3f0d8e77fc0dfd9d7699fbf9bfbe4fd75ce3e01ee703fc0cbd9cf1d78d10aa69aae9eae26532d4cedfff99b519cae171956dbb8a6389d7bf2cf552f1ef305cc19987330dfc67c1f7331e60accb598df626ec2ccc7fc0d731fe611cc42e1ff57879ed89f2b77366679ccaa9835306b615e86d908b3296673ccd698ed31bb62de83d91f7308e608cc3198cf613e8f391d7336e65b98ef612ec25c8eb906f31bcc1f31b7621660fe81791833edc81f3d44ff5cb99298e7629e877921e6a598f5311b6236c1bc09b315663bcc2e987763de8f3918f351cc27309fc59c8cf932e62ccc3731dfc55c88f909e66acc75981b317fc6fc15732fe65f9827308b1cfdb3afb3fe5cf5e430ab605e809989998d79156663cc1b315b62de81d919b317663fcc41988f603e8e390e7312e634ccd730dfc07c077301e632cc55985f63fe80b9057327e61ecc3f318f639e1e017ad0fefefe2af05781ffbc025e214b87d31f91a8d037acdf3e8c448b660529c78a70d0afe5737f1ecf21d1f45f6f2e3c5421d13f0ba279afa690e8499ce24d5f0312dd7e7b2dbbd294449b4ff557e8674cbee7faa3e12d8932fd0c5204cfe0bdab77faa77f27d1c612e9597dbe245266c625b921121d1c4c103de94122cdde94effe11247af631686c753589c26ce6293f3c0eef55afbdef5e4ea2df1fa3bb0321ff89a86736f5d61c54eafa75f7f1661299e56ce23f6b2751ace30ddbf9e738a8f6ed5a6dc3e91c54203ab76c62038918daed95517e504789ee3dee4b123d0fd5ee7f104aa20d5b12435f6c2391cfb6feb1e58f4924ee726df8ea19c82b2b753fb897441f43926ecc50e4208d03c6d62fc54874c94376c936510eb2db53e5b2f92bd42dd75f11214fa2617439c8a611e226bd7aa9adc9413d47ee74076e275171e8fb1d87c7af2303b11af5b14e12ade8a8f35e5f44a2a14f1a1b7ff593c828a9d94fba8d44bb12f732d54348641c5a67d5dd4122c73907de2a2a916825bbb322c99144be7a914357a1ee7fb3d4bf3e8a25d143e6d622d1b924921b5b5a90a645227b47afbb2e70ff90dc9d83511749e4e523733717745fec5964355e4122faed58db7c1a07f9aa094abd1538e8376f7e675b3de477d7d34cd425d1c9a96777f6437fdf8f89e93f8a063dcbfa9b1e4b91a8fba9f21b4e1989a6beea3e50087a4886cf7a25be9283eae3abee1f5c47a2f7cb664e990571234d474d736b4954fe6e3c3b05e6bc566dc0f0f75498a792bbe73aa8ffb242f73f4b5e9068f47b9eec134f98c7bc654cc52012313bccc272cc49d4a89ff4bad5844455fcae8dcf9449147cca2c91ed4aa21e0ff91d06105f6b43a6a6d22512097edc5550bf4ea26912b52b72943848ba20efb0e37b12594b082a063e9028dc72774b0713cec9bcd7e9742051112d53f7c0611265ef2e7dda0f57991e13ab6ffb486498e3351407f19e2feb898e15e7a0acab8e733b7f5f47d296a5b66b40c79fe20ed579c760aede4319d32898c3b9f620656b122d3f6879c93081444bcead9a662842229759af8e588c93e873dc790519d04dd1b4d2507101894ad7f34a64c7a05f532ea30eea8f08b13beec8255187e79e42fd6212edf41de8a71992a86ea3f8bfbb9c3928365d7247625e2b7ab95ba43cc2908f9e8ff8c4cae5f0d1a51e118da8397ce4943c54e9faa9153d78fcd44d71211f057a4476ca99f0d1d689d37702325bd125e9ab76f6bb5bd1f5a3f9bca1557c2478df38d1b4998fbebb3cbecaa5b309a6696abdf5048b9039b3e7c1d21a16d12677f95cdb1436e146488b8dcf65132b0b55cfeb68b389da0b0a064f4b58c4e1f75f56557e6211c969725ae46e3621d561ebdbf694455c2e5bd55e98ce229254ead36c782ce257e1b8d3ca661621e52e507a3dca226a8f14de55ed671131ac6dea539b5884c9ae355cfe3716d1937847f9378d4dd04eafcbe852641385c37e42d42c36b159f4e0e08de5107fd4624e61218be06d2eb114566313c18ab25d393270ae62fe9bb1856ca287be5cd428934528be73b453ab6611853796ca29a9b0090f21f9eb1a9d2c82b3e061c5500b8bb0517b9249409f1ca96de776b0d844ea90c33ef75616e1f1c0de88350dce4726571b6c611326d71cde4d28c055c7ad5e653ad4b52272bb4e07d4ed2df535ab8d45a46a32abc7a1bfd4fd87a20be03cef7cd69d867d6c82d5a93b90bd944dc438ea7a3a40fdc18d3f86a5f4e17ea5abbf33f469b2679e6714e8ca1b5bbe3a669c45741717344dc079568eb96ed233d0813cc17784fb3ca5a6cd5e3a50df88efce2b2390a7facd2ff5c97a92b38e451c803aa2b679d2d850ef4040f208d417acbac15541984dd4f04cd34f84b208db2bbcab958150f72e79d7c7c3d05fcbf23dc275d0fff6b9c3a2e26c42bdc5569067c0266c6d6e2784cc84b9863e517d7b9f45d0e21a8cbcfb605e562b1f04c2739b7b3f8d5c27eb2e29d94c0f803af736b92c3f07fa554d33333782f8ea1d8270984761c0fb7b6e08ea3b654e24c15e04ef375cce7d017504c59ddd09bab292568bf0f643debbde46095910ff2c79eaf443c8975c515439d9efbbeb9c602588f3ee4c70f736c8fbd8b935dd09746c6c752e1e6011ea237262e3e630e7e413ef33a5a0ee674682dca9907f7d5e94e45dd0c332f1d0de495d49b5bcce4a16c1baf74fd8219817ed9cd9f31da04fa1f1bd97eb617f6d7ee490620be09c7ef29676d86bb6b1effef17ad0572345b3e81de874897cd53fa9fb0699250e8f20ceef5d75e5709ea5ba37c61cf6b0a75557fee546881744a4b6e4c09eb55ff8e2a3cc2638eb757c65200f4bf660766819f4df73eab0ba34e8f1ddadca1dfe9e584e9cb783c5d0b75811fbb9eae45c2e9ecb0136c94feb8b84733de1c77f26c03ed2664fcc7f7c0cf6c05fbe51f801d43325636afc64fc3d5a941de8ce522d21ae41bfa96989ec22d8738ea549c78a95f0dedfdf5f05fe2af09f57c0af39db6fb60a836058eba5075fa3135ef9c141f4763ab1cfbc5be0348541985c8a2f081ca71349b57bf6a57a3388dc667a893449279634acf395b661c0d53344d58c41d84cec343c73984ec49bc53cecfc40276c38ba419b8ae9442aefa1ebd65b74e28efea908c74f748276a53c5c6136c4154a4dbbfa8e4ef058656165aa0c82a65ae810a3c0208246835a366a32089e9502dd471ceedb6afdfb561df21ac8e6380be844d0d01299e342c05f6f2cd93d00f1b56f3e925bc520582e6e3fd2b6d38998ccc5f7c35ae984bab4425b13e461d92c34f066427d59edfe292350d7922c23f5450ca2476fc5c81c3b78feec6b684d119dc85d273aae2d0279f96a0b69cb188447df16ad6273c873cd32629f36dc4f73aa7df00be28f6a87fc6ca113859a5f3ea73b3008f592ed659567e07ceab9e09921d057e35dd5575fe9446de294048112e4f55c95b976018388c9cb6e165ec82052d71c5e76eb09e830c5dacf69163c2f9d573344873aacb6186eb7a313ac3be9dee3d3188494eca794dba06be1a62adb55af205eacc6d9b9a09f87efe3bd4face88494c473ab4e63c8b7cb2c6dc002fa999e7dee0b0fea9b191928bd15ced3aaebb706421c296be18e6fa073042195930ef15185f69b4ad05175c568a429d4535a595509eff17648af8eea84fb0912191f607e1ea74e6acd9b0b7db9d0bfffac85fbda76f13e3ba00fb7b574ad28d0919ce1eab805e23befbd252b07e7227b7aaed140a7c1ebcdfea0138d7655725b335cd7bbcdea8039c48c5e90e795419faa8f7525aed0891e17e786649867ed68424e07c42fe4fb7a7060de3661e9c94e3eb0074ad38cfb4da07fc9674ac37a10ff545fdfb74d902f7a66dc42d817decdd8dbdbcb60fe839dd1497be15abace731ee4b7291ae3ab6e853c9b06ca8f427c8fa7498fd8c2b0478be49be5200eabc026c94e12f45a4d3b1eaf01f1f97e6513cfe98409f3d92da538e86bb04bfaf43c06517bf4c6a8582970521bdfcc1ace0b648529782f77688e7a9633c46b89676e85738516e2ee910c9883611127632af469fd932b0e7bdc13bae55b221feaaadfb82b17f6a5c776fd8421cc557d8a2d293103cefd3a8a125e83ae16fa89db26f7a5503adfea3be85010ea159b04e73da4398f217f4cfe21f17d6a102f7b6faa7618cccf7893f701eea4be16fefcf049fd34bacbbda09ebfbfbf0afc55e03fafc056e95e76ab28172de22caf76aba090c2dd8ef90aebb828f9e38bae2bed140a7cf25e909e4e21d50b768df1f11432880b1e6bb84a21f78920a17b1c0a5da6e2244cab28b438e3c7be4035782f6aa85cf43385eaba06db1aa6705102712160492d8594cc77e9883fa6d070bf0925f48d428e3e0b4ed5365348d225e883ac3217fdee7860bc6d2a179d54d4d75901ef35b795acd2072eef6aaafbe6c8450bd3e4dfbc13e3a24bab6bd61c98c645516e7d8ebb82b888089af16ebb081779d6f894e6d55028de6e9d99d70b0a8dd7aba4aca17151ae59aa6a3ae443e5d2797299142ab29766074a7051dca2071bceb75088be268cf159988b4698521bec995cd47a574ca9e21a859af3bcdbb575b868fb88ecac9051a83fa24d68f434852e0aa96f8d80fafae785364cace4a2922ea7eab16a0acd9da7f1c3259142511d13052fa14ea241e7b23de4b12a6af6346671917d45d8cb7c492e52581ffab5e60385daa2fc02ede5b8684d6e46b3453185c46e4e14aae55368e244ef268b7e0aa5ed9398bfbb914235831bad64480a9df0daebd47e87429756f4edd283b994f9f72f8f87bedeca1e1e5b388b8b541b920cb4e13da57a79476119d09d27f02474b9c8cf798943ca3885aaaf56ff6c067dd49f4fd9ce826ba4db88bc6f2f85846f0db4cec9a5909098bf8e2dec818a9d9eef17452e3af32e7bc1c85a2e622cfe26cd023dddbfdcb82f2b043ac509af9e09fd659ede1aed0f7906de74d8f26e5028c1a6a2e57019859c2d67de3a3d41a1792a9de78e3e803e4d1709cfafa3107bec0ad3ab92424b6759b56bdea3d0ca0049c924e84770f362f0b4260a8574fcf82cd0e4a20c992bbf6bfa28b4255cf952bd80428b7891f20fa19e8f273e6ba97650c8eca9d31efb395c34ff820355fd9042fd4f423bc221afdcc5e8b16943146a0930c9367843a19863bfdb373ea590f6a25f0ed6104f319e5df7da908b2c46e42afb8e52484d24f0cbe94f14ca112e7acbeca4d029fdfda544178536a4681a683ca1106da8a5b702f65afc31afe97836853a65bbd9cf41e7fe01c79de8358566cfd7281282bf03e69d06dd0ad0c14243c2e9a519174d89cb4ac9843a7d9774dc3cdd06f51f5ad1bf1af643d074c4cbd9988b44630513c9fff0d1a1525979a9263eaab0b8b621625d1b3208e3f54b3ce0a3647e4eeec5237cd416a9c1fcf4948f06bf463432bff091f2e7085965533e1add19147777061f7dfa7c3ce645331f11fc2fd597bff111dd4cc26737f89febf75e052a833f6bfbd0dbe7083ea1d5e072802dc920f6d969d185f4198477efd7fea5d3161052c69df962a2e02f2a9d564483dfedf1e81bab83fffb865ac3a9bae06febbdd7beb8f10ff8179e3e83097ef64e9af235cbe3e08b4e876da65b825fba9ed534560d7e4547b260d2bfd9a42748b6809fa065a8488ac8c0f394bc3c0ff0f9b46396ab99e0ab52a3653ef52e86fbdf6deb94c17fa4264a18a9809ff3500a95d8fc137c9389e6dc2af037b9e77fecea1b059f627e7b4f03f4e361e972711ef86b935325996a1fc167afcdfa56f606fce35e7a78bc22f821e3a305ab2f808ff97dc8fd34f830f55fab7f9e85383d0ba51659e4425d0fbbd25ca19e42f4b057df197c8efffec6de495f76b5b9f44805d4413f14724a027cdefc5f6391e093783b068c62c107b3f48fd24b42218eda8efc61f05185923ed35cc037d36e758575dd87fa442c0617409cda729fd2a5e0eb6d52f6320f9443bc8add4d1d5270fee605ab0f63902f56bc8d0e3e3ff56babfc6cd05f3d35e18a6026e8c0fa77e720f85a134642c145e89f7661ce8950781e93f8b93a057c9ac78b17f21993faee2074764ee631bc977fda0fee0bbc0685b520dfbde2248312d0e3feb17431f093b472a1432fc077dbd88c0bbd04e60d6e70bb6708ef35f5ed7d02f5d7b63c1fb63a0ae7c34f6c30ae82bccf397a8fbaa1dea50ab38fc17703cde486aefd36d0a1bdea53ad18f84bf95fee2cf085bc7a71e3fd1be1b9d7ba5c23e8cba3afcd7f2705df2fd99c8012f8cef2586db37e1bf8dddc6e6ebf2dcc3f37b9c96e08f6c4e45a57d706d0b5f05b717c15cc85173d16d3003a04ade26bce1886ef093243e34a1e9c7fea981edc077509921f18c15c4ddc2abd171f847efc66ea795c07bff9dd81f7b9137ca9c3c94b67e0bba1277ccdd976f09fa9bb0d4643c0aff29ad306c3a3a0bf4b9c3277f0e9eaeaf9d6b7a14e1bb19aa5f593fb6477e3671ef86cdaf55499f836884fac774c857e8336ed11a981fdcbd5b31256b90df3feed6bffe536d4b1d854c708be335325ba1eca6c8779f46e154c07e60db784e5e643fe0ee3f8aa62c86b3a7f54a3073850c76a7630e8b6ff7578e2a4bf3f24727f23cc9355bda0ca09e6cc5379e61b0475b29638ec8f83fdaa357c4f04c0f786ba74aaee948390df3fc73c14fc3d2b77c07c04f2ff0f504b03042d00000008000000210002320111ffffffffffffffff0c001400646f63756d656e742e6e7079010010009a0b0000000000004003000000000000cd56dd6eda3014ee6ef7149e350990581758ff56a9579376b76a37bd980045c63160e1d899edb442297b89bdf0ce71027125685790a671137c72fecf773ee7f7edddb7ef3fde9cdc9f549d4c386e3bd7a4f3580e3a7dd29919eb2dd3a9b19940f957a69c00b95bb042c0b93bbc3a1bf67b7db22687fede56f45e58278da6d764d027d46956b885f170aca897b970e1df7b662d5bc15f6acd83a3a0084f38266bb4115606bdd1a8c2c3bde422586996e31f9a4dd1024fae60e11da5c150ce3553a821ac3536f8e54c296141a64ba540a9a2fb620fd6933e3938a2625e68bec2c4fe3ee4f0a89030ccd94cf2d785fc7454c81d7dadc220b0e90f629aec18ccb34d3f3b2a9d5d1d382e9ff367f2d9531f22f628e05d1c19f320e85d1e197457eb5f5cb1abf504768cce2d2b168018d86e53da7a819b3dff50bf6bb608c9024960b3f87b27d0aaece486c9044048dd2a2fbcc983d38acea41559ca909906979faf2e9361929c9f26a8b78372f6468e661fcd4119b39c32be04e7d814703a031ec2c8f044d2a53f4b61910043cf42538028e13ca2b7867cf97e478c25b9c88d5dc1c35bc91d01fe264caf4893df2945b3524b5fb789462329844d9de04667a8348af8d0322f4d2d8cf2ad751d0de3591632e5aa741e981c33c230986e43cad4953999ae4817f310b647bae05374213a170ea206be4ec31c532bc0d0f9d41bcf54551bdcfc1a03833f6247c7743d3abb384f92dc4d7a3de48e037cd75e9b722181327f2910f9488e8fc34da9fd4b91e292b89242fb7e18df016d7b7733a663daafbdd48727cdc329390557e57666da6402e7d1cc0d150a0543ca218dad125f303d6f6d4a57861b340c1d2e6ebedc6ad624178ea3086b155cdd2a5ccb11fe149b8a70114732442ac08946d8848ca62c43e142ce17d82c25f3a0d56c8d36d2a1ef242c662e305be97290340ad2a5e08f43453224b1592f909bd24f6146e83e92424252493d8fa4b82612b602bf59e043e2e9c2b4e5b577dfb6ba2022087fcc7d5360bd62ff6f6deddeb7c5b532baad2e926d4adbf0c46b8a4bf03bf01f8d0e31ce4d5e181d635c6411c203c2b6a0367e0154c9e013b15d0965e6dbf7527399c5be1c370522b25e106e85d00221360a57cc9c15e952ea2cd8032072c15c09f70c9dacff00504b01022d032d0000000800000021003b28359bf612000088220000080000000000000000000000800100000000726f77732e6e7079504b01022d032d00000008000000210002320111400300009a0b00000c0000000000000000000000800130130000646f63756d656e742e6e7079504b0506000000000200020070000000ae1600000000');
INSERT INTO public.rootward_snapshots VALUES ('63b61ffcbd07', '\x504b03042d0000000800000021001aa3303fffffffffffffffff08001400726f77732e6e707901001000f821000000000000c812000000000000ed97f95f4ddff7c79306d2a849a3ea5c1a95dcdbe48dbd2352898450481a9152a6a2896694a1813257d229a5734b92a141a48c0d1a684037a5505114aaeff2b0ff82ef6f9fc7c3fd653f9efb9cbdf6daafb54ebd76c2ca75b6761b27f1ede73ba4e9e6bec7d55f73be9ae6020f534d3d354d0f5fffbdfe2e3ecebefe6eee7fe697b978ef7187f93d5e2ebbdd81b5ccf4d40c0dcdb4f5d482d5fe9f3f113ebeb2d0e067afcdf9f870f4dfb12c9e7032e10b84af12be4eb890f01dc20f08d710ae23dc42f81de11ec203847f109e202c14f2371ff1bf63992c6115c22cc27a84d984ff23bc98b035e1d5843712de4ad88bb02fe10384430847118e239c44f83ce10cc239840b089710ae205c4db8967033e1b784bb09f713fe4e789cb060e85f3dc4fe8e653284950953847509cf233c9fb039612bc2768437107626ec49d887f07ec2c18423091f279c48f81ce174c2d984b9846f132e27fc98f04bc24d843b087f20fc85f030e131c202617ff510fd3b9649135622ac415887b0216133c298f072c2ab08af27bc85b007e15d84f7110e221c41f818e104c2a984d308d38419c2c584cb0857117e41b891703be12ec29f090ffd1df9fefdfe29f04f81ff310578d48514c99b3492daa19c549d46a3cac2b762b24f682417b3077d7e43a3ba5b2172ce5a3432b7e13ebfa740a3a76b0b72bb07b350bb775194bc2e8dce9f9cd8d11d4523db26bd11e17a1af53bcd7c73854b23d79e0943f1421a05a53b57d465d08897e7b0e0f7028863b0f4ee51571a89b7140f1edc4ca3f9df2abdea0b68e469e2c3b24aa6515eef4db349a934e286a4aba93ca4d174b76f175d3b6824b6ecab4e2e7f3652b8d25533d444a3cd53d6e7840667a3db15b3d5b2e6662313be899ad5fb681429d5bce34b308df6299eff690379190deebeb3e42c8d1e28c814b38c69f429297d56f0251ae94c6e6ad46ea35182558e49df3b1a991ee6f0d972b2d1ea57913e0bd7d248b9e12bc5eba29195cbf1aec29f34aa658d7e114fa491e8059736b36b34da66316dcd895f344a2bf82cb80af6dd1a1de9c1a8d3485221df2919ceb16bd9a85c470d8da63eae57b6027df18ea007d3eed3c8a9c23653dc8f46d90f4cedb49a6954bf7d44226005c49d665b256002f9641f9a710274d438d73ff2269646551646795edb69f47e222d52994d2379bbd9669bf468f4eb08576fd211d0c12cae40ff1e8d7e88666f4f7b4523c391a41c49956ca496702ebd543a1b35f51a0407f368e43ff6b2f9de7a1a6dba2c9e2f05719ceb16de885d09f9bac9e8cd9b4da3c9836c951da0d7c1f61bf4914e1afdf7f370d964c16c64f96eb52aff151af5a98aec4d3a4023c199ca8252d01fbcd912f9018f6914e1ff28d0cc02f4e9f874ef9c2a8d3a7972493805fa20f98940e94e1a2d18e6953f803a6ff2ad69b075a7517c054f37c617ea7fd7c424753ad4ff844718e718f4c919bc3ef7118d841fb9aadffa48a33124e128053a1f58ead33ecd2c1b053e49297c3848a337fea633533fd1c83272d1d36c887fc1f4f140bc018dbe6f2814909c47a32561c206a7a0feaa7971656ba0eedf8558fd6931b0efac7a11f55a1a853c5b5f388640ffa6a2b1e9d08f4913cfdf1bdfa1d193b77eda2fcf439f84bed53a03faececce7a9e1946a395ea2ae9df15a10e51d62db54934da7f2420fee00d1a9d525c7f7d1af48988d77d5c003a8c453f1a5c033a37691c8aaa8ba6d13763637c8286ef4aa3d844d78946bee3b771d308c4cdc839fd70e96b54ecb8fa4229d5890ca7662809fb752237f6a8d04bd489c2e92c378d4fef51c3339f45d7a53bd1c79bc7a850f74eb451f1d4b76bf47b2494f74b29d91f9e6f5a5b597b8a8d0f7eab88ca99c4c17a7347f9d2dad8f8b915f7ba951007aba74f8e7f3d9783ad036a1f05511cacbc68ec14ff5736de5d3216db0763b367b860d46c0e8ed5c9c4db443838ed6287a9e51d368e0a9358f0a3928df9d6843c97fac0c62e5d5b72c487d9d86280a7b00df6a91f3c127eec151bf796ab975e7fcfc6eda63e9736f6b371d1f4ce17597c1cece4a4b8d3529283f36b7a22e6997270c876d9139ff839d841bbfdfd5215c8c35bf6e6516d0efe79f1b7baa406075bfce6cb617d6463e5d80edc5f02f13226f5798eb1b17fea55a56a290ee645653aaa35b0710cefd24deda91c5c277851f32c8b8339b9af5ef05ad9d883bfe04dcc281b3f0b72333587f368285e7ec6c079865c6f38ebc941be09eee6cbe0b9c32cffe820010e0e2898a7f0b60558b7748a1fe4e190b030ffb62fc4d3a4765b1b72b0cb4ca1a5353339583ecf6ba32bec33dc3dc9b74e9e83bd7f8cf95b4cb07180d45a295138af507ae0e94c630e362bf9d41e36c8c699da9e547a2f1b0fc51aeb7f53e3607da16793bf800ec1c6c507a3a7435efaecbacdb96c5c2731654216e2d4512715cd17c17e55c3ddb6103fd5bda4d1b610ced9e3dcb2cb01ea16aafe73588f838b3ee5a3b076a8c33923fbd246361e36fc6492a805faa9758bf24439387ce1992b51ef40bf3db75dd5e1b9c7ebf5935642fd7f2eb7492e9b01f9f9cc542a7586fc87dba69def62636456e8a72acdc19ea9670c6de0bcb1de4b76cbade460a9cde7e4a67f66e3d439d10dfc557fcea7b3dca4878d73c46d16b5429edeb101e70486a00fec0ab8869067fc9ad6e907407f33c7d70371d05f15e3772cf2d91c5ce597d2a1be8b83aff685051d9c0f7a4bd7840d18809e898d295b201f8fd4059803f5f8793e43f8d2081b7bdfde6698f90de28a969e0d7cc1c6213f17acda09fd25641258a20cf331bca7a93b54213eff8f561b5dd049fb885a8d18e83bf0e5f90658af2194e8ecf6868ded164f0b5392e5e0deee9f2e4e1510476742a852998317a9d7ce51b481fd23c6d27f830ebd553b342ae13b51692a620a5ec3393aeb0c6284a13ef37ee879dd853cb2b44376817e15175be79ced843a9d88f16a2d857cddb87a511db09f757bfb13d025713c5dcf19be8f008984c02f9883b56cbf5954c37a8d793b378fa5b3f1e5a00358eb371b5bff982a9d769b0dfb7b2c0d4b81efeadfef9f02ff14f89f53604d5470db94bd141e5bcf3a646bcbc2f5a132b7d1170abe738128657516def27cc96e114b16b688b497b929cac245d2b9b62bfa29ecf9b6abf256398555a22da2e505599829e8182ab660e1e64db7e6edaea030db48cb318ea170bf8aa7e47c6958576c52324d16e2640e9d0aeea3706ceff821f7460a3b5db65ac95f4961f9e65b41e935141e1efe54a63f0dde73882aaf9ecac2ed4b2e66992f6561bea82b2b069e5038d86ed05e4311e66759df8962b37085f7c17d6be4216fd9331b4694615ee2f4863ac8bf284df1dc8a8f14fe7849e15c1eec87dcaf6675e55358eae6bb6efbc714366bb4e76e807568737270c32085fd39931552be51387eb269ffe1e52ceca9ba50b5818f85ab629542a89f1466aebc3e105947e12a31b94a7b383f5b3a6156440c85eb954605f55f5298f754f1409835e8902bc57f12f265986d0eebb45958c8f266c6d1b92c2c9fe5b8a44c9885bd034fd998e8409ee62d4ad503140e2f8f5db4720ee8d3105d9f640ceb5e15ff509061618df6bb8923bd14ceb97861ba33cc07579899ed472c3cbcee9df2ba16c8b7b248c500ce691dea7ecb0ff4bdcc531c7a0deb127d4e97447ca070fbe727a13a2b59f8ee34b5abaabaa0cfa52f6282700ea96ad91715a3144e14cf2e3fa30ff5b2e7ef6d366061bbd400c7b667a0976e52c1a356a847a135fbda4216662bf1f66a2d80fc06c46a8f1d803af45457588ab3b0a8c70ee1161118f5939df3ac583836c038f3c67188679d77d6e90785efd61fd5b4b84ce166c7ba8ce26a0a6bed5a24dc0cf5d10a5e5063d00df3f647aa020f51587fe4e0c88a21d82fe27a842ff459ff7dcdde44d0ab08aff1f24863c1ff63d5fb87a10f3ddbb73764a9819eec965f62eda04bddfc977b3558d869807d70e63278efd8d4e535f09ec6fb15529f9da12f67063844dfa0b0466a69d759e85bef6a83c56ca8774e9a88813bd4f7192b63c26b3accc7b2acd85017bb1dcedb8b7f43dcafbbf7353bc0397472a545ee50f859eb84ae199cd7fb54bdf0b20d2cec2ff3f164990f0b5ffdb127493909be93d69e256b7329ec10b9b4ed12bce790eb32d3f928d4a7308d098173d5fb2e905bdb436197ff7a3d7d1261b429fef4eb3dd43d2e786e010ff214cea941a09799b8f1ea7d61b07e69f5aa43d9b06f904d807704f4a3ebaef33e622c6c5d5a7a4f09fa1fa5b8cd39964ae1ffb93f34ff12fea7c03f05f874f9a30d5b15b968246df16f85570cb27998d6193cc12071cb26b746612e5ac0e971f5b9cba0a90aa14f92b31944e56d986c749541d91f3dfab63d67d0e7b33ef6877e30a845fcc491c9230c7a9f364139fe64507e65dcc3fca95cb49c5792721f9ebf59567becfb6d06d5e48efbafae6750ce90d1e089f70cea5f67aa9720ca4546994746a2617fffd11916f7bb19b4fd64e096d3425cb47a0993a423c3452d8d297287f5b948c7613ca11ce246768f88e46de5228dc9b52506a65c34c5c43c59a68141976de479a7da18d464a216f1ae9141586b629bcd5b0609f8c5cc3ccf3028fee6b18d63430ceadb2aded40e71c785384a9f2771d1e1ec97154b16715175c143cf2ec8efab7ad4f61d625cc419fbc99555007dacfbb77e6f65d00e65afeda190b7c7a8f39657d3b8e8b3e14bf7d23a06552c403a96a50c3a64d41867d5c5a0dc2bd3daab7f33a85a999397c16350afa0f90ce5afa0cf87f68d47fb1864e5b9d4d7643a1779e686b744de6190be7c6a70cb2d063586dd8d5806e716d073fae80171667a687f88837d054b2ec89fbd02f569b830a07191410eb6c359cc4b06854f3558b1e20dcc0f0df92d039d77f11d1f8bd2e1a264a3e2a4c5701ee3bd0273b648705186e4d9b7279a195412767af138e4db167e3c5002c62fd71c05121f3068ca2cd9ae3ba01fbf366fc924a863e488f8bd455017f90dbefb4541cf6dbfed9abaa1de2e66938674be33c8ef66c89727301fbddc396b450d8316c62a1e3d007d926fbd3645109ed75e7fd7d1f59a41ed31df12673d625099317faff763c8fbe8f3c37530aad9d98eb1d31854189920e60c7a86042a9ec904bd0e655e2c0e90e522ad4d6d2b4ce03c8fadaf5e9c6bc0450f7c2ef285cee22251b9a24bf2a0bb4af6e48df14d0cd2881ebaeb087d35d1d6d6b1a98841b33f8c3226550cd294acbe6a01e7685673b3b2fcc020ddded6ebed1a5c9415c24a3e05ba3d0c9312d4b8cea02bb3efef09029de7310f9e490e30687dd35b391ee8bb3f4ea4e364398366a84944b95f60d052f3a130be0ec8fb4c33b756908be49e952f36a86490bdccec071fc61974646c2cbe53998b4a0c432a9a5a18547976ebe68510975fc826aeef058376ce506828d6e2a2f5c5c79bfd53dfa0ec5901e2476a3a11fbcc7285bd323c747a745fdc565e277a10fe393932be13b9b455edb95fdc89b650bf451d8579c831e460e7dc559d6859ddb579fd333ad17f726ae17d1ee093659c4e97823f591cf060747c0df88f25aa16f6e063637fd8b72fd267e10bb62bbb83c628bc38ee81be2917fe4f77d41ddbdf013e37c6af4813fc41f8c987f65be17d97d1264f0a7c41ceb3cf2d2752808becb4c2a680df2c3b3e72e30df8cc5815a54ef0d5527da5174a25c17fa86f3a2101ef3b444b7727a643bc1ac98ef23ff104fbf7d8bea3b0ddc0cca3dfe259583ff15107063f57f448ea5704f886e6fbbf5cc3ddc0c75d736d30f945610bfff33eb533601fdf728982ac3f3ee24a63c679f029d7f28a39b5e0d30283b87bbcc17fec95abde74067cefa8757eec53f03903152c57c8a7a8f2468534f814543e4beca417f8927a8f175bc057f6d7151423f0415aefdc5e87cb812e599637dcd2c197bebcb73712fcad7feb7c5e0ee8e252e514fcdd167c5eb2709b29f87ca47d69fd0c33185f9de5dd07bf7ef70d6ddd037ec86efef85a29f0b5fedea9d3e360df61f79883abe1b9564b4f97551905bed3738a2870b35cc5c14590a74598f52b21f0f9bc2cfc50558a8503285d797d0ef8df3edb5ccc0feb03073324c0afaa94de9b2b0b3ed1e1735e725102f8cf9873269f76824ff43ff3e93be868d67ed5c8b90bf4e57b51f2b2087410901c580ff702a7b98dafefc0880c3b76486116365b79264c6815e4b7760672d902fe97ef8ba61ff8f570c10ff10adf291ca0c9727d0a75b4f8dd5a12361ff4283b193f6932e8e7a520a2ae00fa6fec4e58013e5ba3f7c5900ff851efd8395532f7c097ab0e28f0c3bad89168340ae717354e1d9f0a3ed24e2798b3f53edcbb845aa58de0de20a5bd35f0ea6dd0215ea96d37e8e314f04bc30aee4bbf443bd7489fa0b0373d3a27ec2de8bd66dedb0ed0497f6e726102f8cdd8b3414e5e2bfef8df11694b3ed0e5a3ea140be88ba29eedf6f912b0bea1efb609f44dbd89d1aea03ff78885eccc46d02587df5e76420bfa2b5faedd19ee1dcdfc36cbf642ff09e9dad760d03dfed03c31db11b817bd917efe12eaebf9a162ce04f479d1c0fe0b26e720dfdae2e52ed7ffe86339f811ee4f1f5d7b9a44d9701fc895758b8331dcddedb12cac0fbf29e161ae0775eaaef10b041d022c4f5beb82de16024291034aa04726477409f87f1498745701fcbb45c4ba945af0ff52e6d7125d8ca02e3ef7cc45400fbeb7536d7e5da5f0ff01504b03042d00000008000000210083d92f31ffffffffffffffff0c001400646f63756d656e742e6e7079010010009a0b0000000000004003000000000000cd56dd6eda3014ee6ef7149e350990581758ff56a9579376b76a37bd980045c63160e1d899edb442297b89bdf0ce71027125685790a671137c72fecf773ee7f7edddb7ef3fde9cdc9f549d4c386e3bd7a4f3580e3a7dd29919eb2dd3a9b19940f957a69c00b95bb042c0b93bbc3a1bf67b7db22687fede56f45e58278da6d764d027d46956b885f170aca897b970e1df7b662d5bc15f6acd83a3a0084f38266bb4115606bdd1a8c2c3bde422586996e31f9a4dd1024fae60e11da5c150ce3553a821ac3536f8e54c296141a64ba540a9a2fb620fd6933e3938a2625e68bec2c4fe3ee4f0a89030ccd94cf2d785fc7454c81d7dadc220b0e90f623ad83198679b7e76543abb3a705c3ee7cfe4b3a73e44ec51c0bb3832e641d0bb3c32e8aed6bfb86257eb09ec189d5b562c0031b0dda6b4f502377bfea17ed76c11920592c066f1f74ea055d9c90d93098090ba555e789307a7159d492bb29421330d2e3f5f5d26c324393f4d506f07e5ec8d1ccd3e9a83326639657c09ceb129e074063c8491e189a44b7f96c22201869e85a60051c279446f0df9f2fd8e184b72911bbb8287b7923b02fc4d985e9126bf538a66a596be6e138d4652089b3ac18dce506914f1a1655e9a5a18e55beb3a1ac6b32c64ca55e93c303966846130dd8694a92b73325d912ee6216c8f74c1a7e842742e1c440d7c9d8639a65680a1f3a9379ea9aa36b8f93506067fc48e8ee97a7476719e24b99bf47ac81d07f8aebd36e5420265fe5220f2911c1f879b52fb9722c525712585f6fd30be03daf6ee664cc7b45f7ba90f4f9a8753720aaecaedccb4c904cea3991b2a140a8694431a5b25be607adeda94ae0c3768183a5cdc7cb9d5ac492e1c4711d62ab8ba55b89623fc293615e1228e64885480138db009194d5986c2859c2fb0594ae641abd91a6da443df4958cc5c60b6d2e5206914a44bc11f878a644862b35e2037a59fc28cd07d248584a4927a1e49714d246c057eb3c087c4d38569cb6befbe6d75414410fe98fba6c07ac5fedfdadabd6f8b6b65745b5d24db94b6e189d71497e077e03f1a1d629c9bbc303ac6b8c8228407846d416dfc02a892c12762bb12caccb7efa5e6328b7d396e0a4464bd20dc0aa105426c14ae98392bd2a5d459b00740e482b912ee193a59ff01504b01022d032d0000000800000021001aa3303fc8120000f8210000080000000000000000000000800100000000726f77732e6e7079504b01022d032d00000008000000210083d92f31400300009a0b00000c0000000000000000000000800102130000646f63756d656e742e6e7079504b0506000000000200020070000000801600000000');
SELECT pg_catalog.setval('public.rootward_feedback_number_seq', 1, true);
SELECT pg_catalog.setval('public.rootward_incidents_number_seq', 2, true);
ALTER TABLE ONLY dbos.application_versions
    ADD CONSTRAINT application_versions_pkey PRIMARY KEY (version_id);
ALTER TABLE ONLY dbos.application_versions
    ADD CONSTRAINT application_versions_version_name_key UNIQUE (version_name);
ALTER TABLE ONLY dbos.dbos_migrations
    ADD CONSTRAINT dbos_migrations_pkey PRIMARY KEY (version);
ALTER TABLE ONLY dbos.durable_object_state
    ADD CONSTRAINT durable_object_state_pkey PRIMARY KEY (application_name, object_name, object_id, key);
ALTER TABLE ONLY dbos.event_dispatch_kv
    ADD CONSTRAINT event_dispatch_kv_pkey PRIMARY KEY (service_name, workflow_fn_name, key);
ALTER TABLE ONLY dbos.external_objects
    ADD CONSTRAINT external_objects_pkey PRIMARY KEY (store_id, object_key);
ALTER TABLE ONLY dbos.notifications
    ADD CONSTRAINT notifications_pkey PRIMARY KEY (message_uuid);
ALTER TABLE ONLY dbos.operation_outputs
    ADD CONSTRAINT operation_outputs_pkey PRIMARY KEY (workflow_uuid, function_id);
ALTER TABLE ONLY dbos.queues
    ADD CONSTRAINT queues_name_key UNIQUE (name);
ALTER TABLE ONLY dbos.queues
    ADD CONSTRAINT queues_pkey PRIMARY KEY (queue_id);
ALTER TABLE ONLY dbos.streams
    ADD CONSTRAINT streams_pkey PRIMARY KEY (workflow_uuid, key, "offset");
ALTER TABLE ONLY dbos.workflow_events_history
    ADD CONSTRAINT workflow_events_history_pkey PRIMARY KEY (workflow_uuid, function_id, key);
ALTER TABLE ONLY dbos.workflow_events
    ADD CONSTRAINT workflow_events_pkey PRIMARY KEY (workflow_uuid, key);
ALTER TABLE ONLY dbos.workflow_input
    ADD CONSTRAINT workflow_input_pkey PRIMARY KEY (workflow_uuid);
ALTER TABLE ONLY dbos.workflow_output
    ADD CONSTRAINT workflow_output_pkey PRIMARY KEY (workflow_uuid);
ALTER TABLE ONLY dbos.workflow_schedules
    ADD CONSTRAINT workflow_schedules_pkey PRIMARY KEY (schedule_id);
ALTER TABLE ONLY dbos.workflow_schedules
    ADD CONSTRAINT workflow_schedules_schedule_name_key UNIQUE (schedule_name);
ALTER TABLE ONLY dbos.workflow_status
    ADD CONSTRAINT workflow_status_pkey PRIMARY KEY (workflow_uuid);
ALTER TABLE ONLY public.rootward_deliveries
    ADD CONSTRAINT rootward_deliveries_pkey PRIMARY KEY (incident_id, exporter);
ALTER TABLE ONLY public.rootward_episodes
    ADD CONSTRAINT rootward_episodes_pkey PRIMARY KEY (fingerprint, starts_at_ms);
ALTER TABLE ONLY public.rootward_feedback
    ADD CONSTRAINT rootward_feedback_pkey PRIMARY KEY (number);
ALTER TABLE ONLY public.rootward_groups
    ADD CONSTRAINT rootward_groups_pkey PRIMARY KEY (key);
ALTER TABLE ONLY public.rootward_incidents
    ADD CONSTRAINT rootward_incidents_id_key UNIQUE (id);
ALTER TABLE ONLY public.rootward_incidents
    ADD CONSTRAINT rootward_incidents_pkey PRIMARY KEY (number);
ALTER TABLE ONLY public.rootward_listings
    ADD CONSTRAINT rootward_listings_pkey PRIMARY KEY (number);
ALTER TABLE ONLY public.rootward_models
    ADD CONSTRAINT rootward_models_pkey PRIMARY KEY (name);
ALTER TABLE ONLY public.rootward_periods
    ADD CONSTRAINT rootward_periods_pkey PRIMARY KEY (queue);
ALTER TABLE ONLY public.rootward_replicas
    ADD CONSTRAINT rootward_replicas_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.rootward_snapshots
    ADD CONSTRAINT rootward_snapshots_pkey PRIMARY KEY (incident_id);
CREATE INDEX idx_application_versions_owner_timestamp ON dbos.application_versions USING btree (application_name, version_timestamp DESC);
CREATE INDEX idx_application_versions_timestamp ON dbos.application_versions USING btree (version_timestamp DESC);
CREATE INDEX idx_external_objects_store_created_at ON dbos.external_objects USING btree (store_id, created_at);
CREATE INDEX idx_operation_outputs_completed_at_function_name_v2 ON dbos.operation_outputs USING btree (completed_at_epoch_ms, function_name) INCLUDE (application_name);
CREATE INDEX idx_operation_outputs_retention ON dbos.operation_outputs USING btree (retention_timestamp);
CREATE INDEX idx_workflow_input_retention ON dbos.workflow_input USING btree (retention_timestamp);
CREATE INDEX idx_workflow_output_retention ON dbos.workflow_output USING btree (retention_timestamp);
CREATE INDEX idx_workflow_status_archive_pending ON dbos.workflow_status USING btree (application_name, completed_at, workflow_uuid) WHERE (archive_pending IS TRUE);
CREATE INDEX idx_workflow_status_attributes ON dbos.workflow_status USING gin (attributes) WHERE (attributes IS NOT NULL);
CREATE INDEX idx_workflow_status_completed_at ON dbos.workflow_status USING btree (completed_at) WHERE (completed_at IS NOT NULL);
CREATE INDEX idx_workflow_status_deadline_v2 ON dbos.workflow_status USING btree (workflow_deadline_epoch_ms) WHERE ((status = ANY (ARRAY['ENQUEUED'::text, 'PENDING'::text, 'DELAYED'::text, 'SUSPENDED'::text])) AND (workflow_deadline_epoch_ms IS NOT NULL));
CREATE INDEX idx_workflow_status_delayed ON dbos.workflow_status USING btree (delay_until_epoch_ms) WHERE (status = 'DELAYED'::text);
CREATE INDEX idx_workflow_status_failed ON dbos.workflow_status USING btree (status, created_at) WHERE (status = ANY (ARRAY['ERROR'::text, 'CANCELLED'::text, 'MAX_RECOVERY_ATTEMPTS_EXCEEDED'::text]));
CREATE INDEX idx_workflow_status_forked_from ON dbos.workflow_status USING btree (forked_from) WHERE (forked_from IS NOT NULL);
CREATE INDEX idx_workflow_status_in_flight_v2 ON dbos.workflow_status USING btree (queue_name, status, priority, created_at) INCLUDE (application_name) WHERE (status = ANY (ARRAY['ENQUEUED'::text, 'PENDING'::text]));
CREATE INDEX idx_workflow_status_object ON dbos.workflow_status USING btree (object_name, created_at) INCLUDE (application_name) WHERE (object_name IS NOT NULL);
CREATE INDEX idx_workflow_status_object_id ON dbos.workflow_status USING btree (object_id, created_at) INCLUDE (application_name) WHERE (object_id IS NOT NULL);
CREATE INDEX idx_workflow_status_parent_workflow_id ON dbos.workflow_status USING btree (parent_workflow_id) WHERE (parent_workflow_id IS NOT NULL);
CREATE INDEX idx_workflow_status_partition_dequeue_v3 ON dbos.workflow_status USING btree (queue_name, status, queue_partition_key, priority, created_at, workflow_uuid) INCLUDE (application_name) WHERE ((status = ANY (ARRAY['ENQUEUED'::text, 'PENDING'::text])) AND (queue_partition_key IS NOT NULL));
CREATE INDEX idx_workflow_status_pending ON dbos.workflow_status USING btree (created_at) WHERE (status = 'PENDING'::text);
CREATE INDEX idx_workflow_status_rate_limited ON dbos.workflow_status USING btree (queue_name, started_at_epoch_ms) WHERE (rate_limited = true);
CREATE INDEX idx_workflow_status_schedule_name ON dbos.workflow_status USING btree (schedule_name) WHERE (schedule_name IS NOT NULL);
CREATE INDEX idx_workflow_status_started_at ON dbos.workflow_status USING btree (started_at_epoch_ms) WHERE (started_at_epoch_ms IS NOT NULL);
CREATE INDEX idx_workflow_status_suspended ON dbos.workflow_status USING btree (delay_until_epoch_ms) WHERE (status = 'SUSPENDED'::text);
CREATE INDEX idx_workflow_topic ON dbos.notifications USING btree (destination_uuid, topic);
CREATE UNIQUE INDEX uq_application_versions_owner_version ON dbos.application_versions USING btree (application_name, version_name) WHERE (application_name IS NOT NULL);
CREATE UNIQUE INDEX uq_application_versions_unclaimed_version ON dbos.application_versions USING btree (version_name) WHERE (application_name IS NULL);
CREATE UNIQUE INDEX uq_workflow_status_dedup_id ON dbos.workflow_status USING btree (queue_name, deduplication_id) WHERE (deduplication_id IS NOT NULL);
CREATE INDEX workflow_status_created_at_index ON dbos.workflow_status USING btree (created_at);
CREATE INDEX ix_rootward_episodes_ends_at ON public.rootward_episodes USING btree (ends_at);
CREATE INDEX ix_rootward_episodes_incident_id ON public.rootward_episodes USING btree (incident_id);
CREATE INDEX ix_rootward_feedback_incident_id ON public.rootward_feedback USING btree (incident_id);
CREATE INDEX ix_rootward_groups_incident_id ON public.rootward_groups USING btree (incident_id);
CREATE INDEX ix_rootward_incidents_grew_at ON public.rootward_incidents USING btree (grew_at);
CREATE INDEX ix_rootward_incidents_list ON public.rootward_incidents USING btree (merged_into, number, resolved_at, opened_at, id);
CREATE INDEX ix_rootward_incidents_merged_into ON public.rootward_incidents USING btree (merged_into);
CREATE INDEX ix_rootward_incidents_resolved_at ON public.rootward_incidents USING btree (resolved_at);
CREATE INDEX ix_rootward_incidents_waiting_since ON public.rootward_incidents USING btree (waiting_since);
CREATE INDEX ix_rootward_listings_outcome ON public.rootward_listings USING btree (outcome);
ALTER TABLE ONLY dbos.notifications
    ADD CONSTRAINT notifications_destination_uuid_fkey FOREIGN KEY (destination_uuid) REFERENCES dbos.workflow_status(workflow_uuid) ON UPDATE CASCADE ON DELETE CASCADE;
ALTER TABLE ONLY dbos.streams
    ADD CONSTRAINT streams_workflow_uuid_fkey FOREIGN KEY (workflow_uuid) REFERENCES dbos.workflow_status(workflow_uuid) ON UPDATE CASCADE ON DELETE CASCADE;
ALTER TABLE ONLY dbos.workflow_events_history
    ADD CONSTRAINT workflow_events_history_workflow_uuid_fkey FOREIGN KEY (workflow_uuid) REFERENCES dbos.workflow_status(workflow_uuid) ON UPDATE CASCADE ON DELETE CASCADE;
ALTER TABLE ONLY dbos.workflow_events
    ADD CONSTRAINT workflow_events_workflow_uuid_fkey FOREIGN KEY (workflow_uuid) REFERENCES dbos.workflow_status(workflow_uuid) ON UPDATE CASCADE ON DELETE CASCADE;
ALTER TABLE ONLY public.rootward_deliveries
    ADD CONSTRAINT rootward_deliveries_incident_id_fkey FOREIGN KEY (incident_id) REFERENCES public.rootward_incidents(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.rootward_episodes
    ADD CONSTRAINT rootward_episodes_incident_id_fkey FOREIGN KEY (incident_id) REFERENCES public.rootward_incidents(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.rootward_feedback
    ADD CONSTRAINT rootward_feedback_incident_id_fkey FOREIGN KEY (incident_id) REFERENCES public.rootward_incidents(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.rootward_groups
    ADD CONSTRAINT rootward_groups_incident_id_fkey FOREIGN KEY (incident_id) REFERENCES public.rootward_incidents(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.rootward_incidents
    ADD CONSTRAINT rootward_incidents_merged_into_fkey FOREIGN KEY (merged_into) REFERENCES public.rootward_incidents(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.rootward_listings
    ADD CONSTRAINT rootward_listings_number_fkey FOREIGN KEY (number) REFERENCES public.rootward_incidents(number) ON DELETE CASCADE;
ALTER TABLE ONLY public.rootward_snapshots
    ADD CONSTRAINT rootward_snapshots_incident_id_fkey FOREIGN KEY (incident_id) REFERENCES public.rootward_incidents(id) ON DELETE CASCADE;
