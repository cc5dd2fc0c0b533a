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
CREATE TABLE public.rootward_answers (
    number integer NOT NULL,
    incident_id text NOT NULL,
    shown_at double precision,
    report text NOT NULL
);
CREATE SEQUENCE public.rootward_answers_number_seq
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.rootward_answers_number_seq OWNED BY public.rootward_answers.number;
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
    alert_words text NOT NULL,
    label_words text NOT NULL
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
ALTER TABLE ONLY public.rootward_answers ALTER COLUMN number SET DEFAULT nextval('public.rootward_answers_number_seq'::regclass);
ALTER TABLE ONLY public.rootward_feedback ALTER COLUMN number SET DEFAULT nextval('public.rootward_feedback_number_seq'::regclass);
ALTER TABLE ONLY public.rootward_incidents ALTER COLUMN number SET DEFAULT nextval('public.rootward_incidents_number_seq'::regclass);
INSERT INTO dbos.application_versions VALUES ('f6e0c5e2-2558-4629-ab0a-28d7373a52c9', '1', 1798709307576, 1798709307576, 'rootward');
INSERT INTO dbos.dbos_migrations VALUES (142);
INSERT INTO dbos.operation_outputs VALUES ('18f64c965ad7ed21-dcc016c36b90', 1, 'handle', 'null', NULL, NULL, 1798709310709, 1798709311569, 'portable_json', 'rootward', 1798709311574);
INSERT INTO dbos.operation_outputs VALUES ('18f64c963c4ebdf7-4abb9a290493', 1, 'handle', 'null', NULL, NULL, 1798709311452, 1798709311704, 'portable_json', 'rootward', 1798709311714);
INSERT INTO dbos.operation_outputs VALUES ('18f64c98d2699456-f1640f9cee0a', 1, 'handle', 'null', NULL, NULL, 1798709320577, 1798709321304, 'portable_json', 'rootward', 1798709321305);
INSERT INTO dbos.operation_outputs VALUES ('18f64c9904bf3a55-08b015da69db', 1, 'handle', 'null', NULL, NULL, 1798709321453, 1798709321683, 'portable_json', 'rootward', 1798709321708);
INSERT INTO dbos.operation_outputs VALUES ('18f64c9903e6e830-e16cb54ea13b', 1, 'handle', 'null', NULL, NULL, 1798709321437, 1798709321729, 'portable_json', 'rootward', 1798709321731);
INSERT INTO dbos.operation_outputs VALUES ('18f64c9902d949da-6ecdfd039449', 1, 'handle', 'null', NULL, NULL, 1798709321459, 1798709321787, 'portable_json', 'rootward', 1798709321790);
INSERT INTO dbos.operation_outputs VALUES ('18f64c992dc598d9-d421bc3b12b2', 1, 'handle', 'null', NULL, NULL, 1798709322080, 1798709323220, 'portable_json', 'rootward', 1798709323223);
INSERT INTO dbos.operation_outputs VALUES ('18f64c991e675f6d-a9edb14ab22a', 1, 'handle', 'null', NULL, NULL, 1798709323816, 1798709323929, 'portable_json', 'rootward', 1798709323933);
INSERT INTO dbos.operation_outputs VALUES ('18f64c991c4f8e84-d5c40acd775d', 1, 'handle', 'null', NULL, NULL, 1798709323807, 1798709323932, 'portable_json', 'rootward', 1798709323938);
INSERT INTO dbos.queues VALUES ('d8915497-38fc-49ce-a353-a3d69aede5f7', 'diagnose', NULL, 4, NULL, NULL, true, true, 3, 1798709307829, 1798709307740, 'rootward', 1, NULL, NULL, NULL);
INSERT INTO dbos.queues VALUES ('dd435574-9f7e-4c47-9331-bee35a8ce7f9', 'publish-grafana', NULL, 4, NULL, NULL, true, true, 3, 1798709308027, 1798709307995, 'rootward', 1, NULL, NULL, NULL);
INSERT INTO dbos.queues VALUES ('494d6a0f-1bb8-4d89-88fd-7ba058cf893c', 'publish-slack', NULL, 4, NULL, NULL, true, true, 3, 1798709308078, 1798709308067, 'rootward', 1, NULL, NULL, NULL);
INSERT INTO dbos.queues VALUES ('b47a7f9a-088d-4078-a72a-a53eb7293d4d', 'publish-webhook', NULL, 4, NULL, NULL, true, true, 3, 1798709308137, 1798709308136, 'rootward', 1, NULL, NULL, NULL);
INSERT INTO dbos.queues VALUES ('41df2f70-8104-4fc9-8c13-36dba18a63e4', 'redeliver', NULL, 1, NULL, NULL, true, true, 15, 1798709308217, 1798709308208, 'rootward', 1, NULL, NULL, NULL);
INSERT INTO dbos.queues VALUES ('01d18590-8a93-437b-8c2a-8c72ff487058', 'recovery', NULL, 1, NULL, NULL, true, true, 15, 1798709308300, 1798709308299, 'rootward', 1, NULL, NULL, NULL);
INSERT INTO dbos.queues VALUES ('44a5e2cc-2bca-49a8-98f4-86259e86b357', 'housekeeping', NULL, 1, NULL, NULL, true, true, 15, 1798709308381, 1798709308380, 'rootward', 1, NULL, NULL, NULL);
INSERT INTO dbos.queues VALUES ('967139bc-47f1-4313-a6d4-2d59edc80b6e', 'cluster', NULL, 1, NULL, NULL, true, true, 15, 1798709308446, 1798709308444, 'rootward', 1, NULL, NULL, NULL);
INSERT INTO dbos.queues VALUES ('61957ff5-382c-4427-8291-2c40d2179f45', 'learn', NULL, 1, NULL, NULL, true, true, 15, 1798709308526, 1798709308519, 'rootward', 1, NULL, NULL, NULL);
INSERT INTO dbos.workflow_input VALUES ('18f64c963c4ebdf7-4abb9a290493', '{"namedArgs":{},"positionalArgs":["redeliver",{}]}', 1798709309351);
INSERT INTO dbos.workflow_input VALUES ('18f64c965ad7ed21-dcc016c36b90', '{"namedArgs":{},"positionalArgs":["housekeeping",{}]}', 1798709309901);
INSERT INTO dbos.workflow_input VALUES ('18f64c96690ccddb-0362079df2bf', '{"namedArgs":{},"positionalArgs":["learn",{}]}', 1798709310112);
INSERT INTO dbos.workflow_input VALUES ('18f64c9679e5289b-94271bccd8e7', '{"namedArgs":{},"positionalArgs":["cluster",{}]}', 1798709310372);
INSERT INTO dbos.workflow_input VALUES ('18f64c98d2699456-f1640f9cee0a', '{"namedArgs":{},"positionalArgs":["diagnose",{"incident_id":"ab768e3eda43","turn":1,"step":0,"retry":0}]}', 1798709320436);
INSERT INTO dbos.workflow_input VALUES ('18f64c9902d949da-6ecdfd039449', '{"namedArgs":{},"positionalArgs":["publish-grafana",{"incident_id":"ab768e3eda43","retry":0}]}', 1798709321256);
INSERT INTO dbos.workflow_input VALUES ('18f64c9903e6e830-e16cb54ea13b', '{"namedArgs":{},"positionalArgs":["publish-slack",{"incident_id":"ab768e3eda43","retry":0}]}', 1798709321272);
INSERT INTO dbos.workflow_input VALUES ('18f64c9904bf3a55-08b015da69db', '{"namedArgs":{},"positionalArgs":["publish-webhook",{"incident_id":"ab768e3eda43","retry":0}]}', 1798709321281);
INSERT INTO dbos.workflow_input VALUES ('18f64c9905a4df96-73378a745d88', '{"namedArgs":{},"positionalArgs":["diagnose",{"incident_id":"ab768e3eda43","turn":2,"step":1,"retry":0}]}', 1798709321293);
INSERT INTO dbos.workflow_input VALUES ('18f64c991c4f8e84-d5c40acd775d', '{"namedArgs":{},"positionalArgs":["publish-webhook",{"incident_id":"ab768e3eda43","retry":1}]}', 1798709321681);
INSERT INTO dbos.workflow_input VALUES ('18f64c991e675f6d-a9edb14ab22a', '{"namedArgs":{},"positionalArgs":["publish-slack",{"incident_id":"ab768e3eda43","retry":1}]}', 1798709321725);
INSERT INTO dbos.workflow_input VALUES ('18f64c992dc598d9-d421bc3b12b2', '{"namedArgs":{},"positionalArgs":["diagnose",{"incident_id":"8a45d4653554","turn":1,"step":0,"retry":0}]}', 1798709321968);
INSERT INTO dbos.workflow_input VALUES ('18f64c9971e437c5-2b24127755d8', '{"namedArgs":{},"positionalArgs":["publish-grafana",{"incident_id":"ab768e3eda43","retry":0}]}', 1798709323127);
INSERT INTO dbos.workflow_input VALUES ('18f64c9973366c9c-7e87c3e9ba9e', '{"namedArgs":{},"positionalArgs":["publish-slack",{"incident_id":"ab768e3eda43","retry":0}]}', 1798709323141);
INSERT INTO dbos.workflow_input VALUES ('18f64c9974d1144f-91ccab6220d1', '{"namedArgs":{},"positionalArgs":["publish-webhook",{"incident_id":"ab768e3eda43","retry":0}]}', 1798709323158);
INSERT INTO dbos.workflow_input VALUES ('18f64c99776ba3fd-2b40a4fb9f12', '{"namedArgs":{},"positionalArgs":["diagnose",{"incident_id":"8a45d4653554","turn":2,"step":1,"retry":0}]}', 1798709323200);
INSERT INTO dbos.workflow_input VALUES ('18f64c99a2652043-156210e9a444', '{"namedArgs":{},"positionalArgs":["publish-slack",{"incident_id":"ab768e3eda43","retry":2}]}', 1798709323924);
INSERT INTO dbos.workflow_input VALUES ('18f64c99a3117f3e-4ff0d0ebe055', '{"namedArgs":{},"positionalArgs":["publish-webhook",{"incident_id":"ab768e3eda43","retry":2}]}', 1798709323932);
INSERT INTO dbos.workflow_output VALUES ('18f64c965ad7ed21-dcc016c36b90', 'null', NULL, 1798709311697);
INSERT INTO dbos.workflow_output VALUES ('18f64c963c4ebdf7-4abb9a290493', 'null', NULL, 1798709311721);
INSERT INTO dbos.workflow_output VALUES ('18f64c98d2699456-f1640f9cee0a', 'null', NULL, 1798709321316);
INSERT INTO dbos.workflow_output VALUES ('18f64c9904bf3a55-08b015da69db', 'null', NULL, 1798709321763);
INSERT INTO dbos.workflow_output VALUES ('18f64c9903e6e830-e16cb54ea13b', 'null', NULL, 1798709321772);
INSERT INTO dbos.workflow_output VALUES ('18f64c9902d949da-6ecdfd039449', 'null', NULL, 1798709321797);
INSERT INTO dbos.workflow_output VALUES ('18f64c992dc598d9-d421bc3b12b2', 'null', NULL, 1798709323228);
INSERT INTO dbos.workflow_output VALUES ('18f64c991e675f6d-a9edb14ab22a', 'null', NULL, 1798709323937);
INSERT INTO dbos.workflow_output VALUES ('18f64c991c4f8e84-d5c40acd775d', 'null', NULL, 1798709323940);
INSERT INTO dbos.workflow_status VALUES ('18f64c96690ccddb-0362079df2bf', 'PENDING', 'job', NULL, NULL, NULL, NULL, NULL, NULL, 'daa8e85956506d86', 1798709310074, 1798709310538, '1', NULL, NULL, NULL, 1, 'learn', NULL, NULL, NULL, 1798709310538, NULL, 0, 'learn', NULL, '1519387f-ac2a-47b1-8c65-dee0a9150bf2', NULL, 'portable_json', NULL, false, false, NULL, 'null', NULL, NULL, false, 'rootward', '0ccb96dc-363e-420d-a988-2043356acc75', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('18f64c9679e5289b-94271bccd8e7', 'PENDING', 'job', NULL, NULL, NULL, NULL, NULL, NULL, 'daa8e85956506d86', 1798709310356, 1798709311110, '1', NULL, NULL, NULL, 1, 'cluster', NULL, NULL, NULL, 1798709311110, NULL, 0, 'cluster', NULL, 'f2b93e52-e783-4810-9fd0-058871f5b401', NULL, 'portable_json', NULL, false, false, NULL, 'null', NULL, NULL, false, 'rootward', '4abe1e61-93da-407b-9df7-c467fe59c901', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('18f64c965ad7ed21-dcc016c36b90', 'SUCCESS', 'job', NULL, NULL, NULL, NULL, NULL, NULL, 'daa8e85956506d86', 1798709309835, 1798709311697, '1', NULL, NULL, NULL, 1, 'housekeeping', NULL, NULL, NULL, 1798709310269, NULL, 0, 'housekeeping', NULL, NULL, NULL, 'portable_json', NULL, false, false, 1798709311697, 'null', NULL, NULL, false, 'rootward', 'a94b83ae-d9ab-417f-bae2-d0b82ecf2822', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('18f64c963c4ebdf7-4abb9a290493', 'SUCCESS', 'job', NULL, NULL, NULL, NULL, NULL, NULL, 'daa8e85956506d86', 1798709309324, 1798709311721, '1', NULL, NULL, NULL, 1, 'redeliver', NULL, NULL, NULL, 1798709311196, NULL, 0, 'redeliver', NULL, NULL, NULL, 'portable_json', NULL, false, false, 1798709311721, 'null', NULL, NULL, false, 'rootward', '23d4afcf-e2dd-4d25-a292-e1adcf2ab9be', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('18f64c9905a4df96-73378a745d88', 'DELAYED', 'job', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 1798709321291, 1798709321291, '1', NULL, NULL, NULL, 0, 'diagnose', NULL, NULL, NULL, NULL, NULL, 0, 'ab768e3eda43', NULL, NULL, NULL, 'portable_json', 1798709921289, false, false, NULL, 'null', NULL, NULL, false, 'rootward', '74cf9d4d-64f0-43b8-b073-624646b569dd', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('18f64c98d2699456-f1640f9cee0a', 'SUCCESS', 'job', NULL, NULL, NULL, NULL, NULL, NULL, 'daa8e85956506d86', 1798709320434, 1798709321316, '1', NULL, NULL, NULL, 1, 'diagnose', NULL, NULL, NULL, 1798709320530, NULL, 0, 'ab768e3eda43', NULL, NULL, NULL, 'portable_json', NULL, false, false, 1798709321316, 'null', NULL, NULL, false, 'rootward', 'cbb75bf6-832f-4401-93e5-9ed47244e3f5', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('18f64c9904bf3a55-08b015da69db', 'SUCCESS', 'job', NULL, NULL, NULL, NULL, NULL, NULL, 'daa8e85956506d86', 1798709321275, 1798709321763, '1', NULL, NULL, NULL, 1, 'publish-webhook', NULL, NULL, NULL, 1798709321372, NULL, 0, 'ab768e3eda43', NULL, NULL, NULL, 'portable_json', NULL, false, false, 1798709321763, 'null', NULL, NULL, false, 'rootward', '153252bf-4be9-4c66-943f-a820dcc4ee2e', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('18f64c9903e6e830-e16cb54ea13b', 'SUCCESS', 'job', NULL, NULL, NULL, NULL, NULL, NULL, 'daa8e85956506d86', 1798709321264, 1798709321772, '1', NULL, NULL, NULL, 1, 'publish-slack', NULL, NULL, NULL, 1798709321346, NULL, 0, 'ab768e3eda43', NULL, NULL, NULL, 'portable_json', NULL, false, false, 1798709321772, 'null', NULL, NULL, false, 'rootward', '2a73c8ca-2924-4996-9372-0dbe8fb1b816', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('18f64c9902d949da-6ecdfd039449', 'SUCCESS', 'job', NULL, NULL, NULL, NULL, NULL, NULL, 'daa8e85956506d86', 1798709321244, 1798709321797, '1', NULL, NULL, NULL, 1, 'publish-grafana', NULL, NULL, NULL, 1798709321386, NULL, 0, 'ab768e3eda43', NULL, NULL, NULL, 'portable_json', NULL, false, false, 1798709321797, 'null', NULL, NULL, false, 'rootward', '5a43a96e-2a99-498b-b224-27c5a2e4d398', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('18f64c9971e437c5-2b24127755d8', 'DELAYED', 'job', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 1798709323107, 1798709323107, '1', NULL, NULL, NULL, 0, 'publish-grafana', NULL, NULL, NULL, NULL, NULL, 0, 'ab768e3eda43', NULL, NULL, NULL, 'portable_json', 1798709325211, false, false, NULL, 'null', NULL, NULL, false, 'rootward', '0c28df99-87ee-4422-b71f-0e629c97453c', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('18f64c9973366c9c-7e87c3e9ba9e', 'DELAYED', 'job', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 1798709323129, 1798709323129, '1', NULL, NULL, NULL, 0, 'publish-slack', NULL, NULL, NULL, NULL, NULL, 0, 'ab768e3eda43', NULL, NULL, NULL, 'portable_json', 1798709325233, false, false, NULL, 'null', NULL, NULL, false, 'rootward', '01cb934a-b4cf-4cb9-ad90-8b76e1103721', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('18f64c9974d1144f-91ccab6220d1', 'DELAYED', 'job', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 1798709323156, 1798709323156, '1', NULL, NULL, NULL, 0, 'publish-webhook', NULL, NULL, NULL, NULL, NULL, 0, 'ab768e3eda43', NULL, NULL, NULL, 'portable_json', 1798709325260, false, false, NULL, 'null', NULL, NULL, false, 'rootward', 'b7e50a57-eb16-4ec9-8432-3b2f41043f89', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('18f64c99776ba3fd-2b40a4fb9f12', 'DELAYED', 'job', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 1798709323199, 1798709323199, '1', NULL, NULL, NULL, 0, 'diagnose', NULL, NULL, NULL, NULL, NULL, 0, '8a45d4653554', NULL, NULL, NULL, 'portable_json', 1798709923198, false, false, NULL, 'null', NULL, NULL, false, 'rootward', '1865127a-cc83-4159-afa5-68a972ac1d57', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('18f64c992dc598d9-d421bc3b12b2', 'SUCCESS', 'job', NULL, NULL, NULL, NULL, NULL, NULL, 'daa8e85956506d86', 1798709321964, 1798709323228, '1', NULL, NULL, NULL, 1, 'diagnose', NULL, NULL, NULL, 1798709322047, NULL, 0, '8a45d4653554', NULL, NULL, NULL, 'portable_json', NULL, false, false, 1798709323228, 'null', NULL, NULL, false, 'rootward', '9b108857-528e-4079-80d6-7d4007f57b87', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('18f64c99a2652043-156210e9a444', 'DELAYED', 'job', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 1798709323922, 1798709323922, '1', NULL, NULL, NULL, 0, 'publish-slack', NULL, NULL, NULL, NULL, NULL, 0, 'ab768e3eda43', NULL, NULL, NULL, 'portable_json', 1798709326303, false, false, NULL, 'null', NULL, NULL, false, 'rootward', '5f074cf6-6817-4b25-ac33-c9f69abcc78e', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('18f64c99a3117f3e-4ff0d0ebe055', 'DELAYED', 'job', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 1798709323931, 1798709323931, '1', NULL, NULL, NULL, 0, 'publish-webhook', NULL, NULL, NULL, NULL, NULL, 0, 'ab768e3eda43', NULL, NULL, NULL, 'portable_json', 1798709326235, false, false, NULL, 'null', NULL, NULL, false, 'rootward', 'd7c845b4-1e75-47ed-b8e2-f1274d3a4ac4', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('18f64c991e675f6d-a9edb14ab22a', 'SUCCESS', 'job', NULL, NULL, NULL, NULL, NULL, NULL, 'daa8e85956506d86', 1798709321707, 1798709323937, '1', NULL, NULL, NULL, 1, 'publish-slack', NULL, NULL, NULL, 1798709323733, NULL, 0, 'ab768e3eda43', NULL, NULL, NULL, 'portable_json', 1798709322930, false, false, 1798709323937, 'null', NULL, NULL, false, 'rootward', 'a1903659-2675-45d9-9e6f-1b23919a8320', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('18f64c991c4f8e84-d5c40acd775d', 'SUCCESS', 'job', NULL, NULL, NULL, NULL, NULL, NULL, 'daa8e85956506d86', 1798709321671, 1798709323940, '1', NULL, NULL, NULL, 1, 'publish-webhook', NULL, NULL, NULL, 1798709323772, NULL, 0, 'ab768e3eda43', NULL, NULL, NULL, 'portable_json', 1798709322862, false, false, 1798709323940, 'null', NULL, NULL, false, 'rootward', 'bd9d8144-01f0-4346-86f5-d92f384b0675', NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.rootward_answers VALUES (1, 'ab768e3eda43', 1798709321.2270484, '{"verdict":"cause","summary":"db is slow since 09:23 UTC; web0 waits on it. The cause is in db, or in something behind it that has no metrics.","suspects":[{"kind":"service","service":"db","namespace":null,"signal":"latency","onset":"2026-12-31T09:23:41Z","confidence":0.95,"slice":{},"kpi_cluster":null,"evidence":[{"method":"sac-dtw","text":"The latency of db rose from 50 ms to 312 ms at 09:23 UTC and to 617 ms at 09:26 UTC.","reading":{"service":"db","namespace":null,"signal":"latency","caller":null,"caller_namespace":null,"normal_low":0.04279096509376083,"normal_high":0.05834189952621381},"slice":{}},{"method":"easyrca","text":"No metric shows a call that it makes.","reading":null,"slice":{}},{"method":"sac-dtw","text":"The latency of web0 rose from 70 ms to 330 ms at 09:23 UTC and to 637 ms at 09:26 UTC, in step with it.","reading":{"service":"web0","namespace":null,"signal":"latency","caller":null,"caller_namespace":null,"normal_low":0.059930025308054,"normal_high":0.08170924684884968},"slice":{}}],"change":null,"reading":{"service":"db","namespace":null,"signal":"latency","caller":null,"caller_namespace":null,"normal_low":0.04279096509376083,"normal_high":0.05834189952621381},"logs":[],"component":"service","mechanism":"latency","advice":"Find whether its slow requests work, or wait on something that it calls.","extent":"here_or_behind","why_not_first":null}],"path":["db","web0"],"symptom":{"service":"web0","namespace":null,"signal":"latency","caller":null,"caller_namespace":null,"normal_low":0.059930025308054,"normal_high":0.08170924684884968},"cleared":[{"service":"web1","namespace":null,"reason":"The latency of web1 rose from 70 ms to 335 ms at 09:23 UTC and to 637 ms at 09:26 UTC, but that is because the latency of db rose from 50 ms to 312 ms at 09:23 UTC and to 617 ms at 09:26 UTC."},{"service":"web0","namespace":null,"reason":"The latency of web0 rose from 70 ms to 330 ms at 09:23 UTC and to 637 ms at 09:26 UTC, but that is because the latency of db rose from 50 ms to 312 ms at 09:23 UTC and to 617 ms at 09:26 UTC."}],"graph":{"source":"service-graph","calls":[["web0","db"],["web1","db"]]},"gaps":["No CPU or memory metrics for any service."],"scope":{},"partial":false,"recovered_at":null,"earlier_cause":null,"past_summary":"db was slow from 09:23 UTC; web0 waited on it. The cause was in db, or in something behind it that has no metrics.","outranked":[],"times":{"09:23 UTC":"2026-12-31T09:23:41Z","09:26 UTC":"2026-12-31T09:26:41Z"},"lists":{},"also_moved":[]}');
INSERT INTO public.rootward_answers VALUES (2, '8a45d4653554', 1798709323.1724248, '{"verdict":"cause","summary":"db is slow since 09:23 UTC; web1 waits on it. The cause is in db, or in something behind it that has no metrics.","suspects":[{"kind":"service","service":"db","namespace":null,"signal":"latency","onset":"2026-12-31T09:23:45Z","confidence":0.95,"slice":{},"kpi_cluster":null,"evidence":[{"method":"sac-dtw","text":"The latency of db rose from 50 ms to 406 ms at 09:23 UTC and to 607 ms at 09:24 UTC.","reading":{"service":"db","namespace":null,"signal":"latency","caller":null,"caller_namespace":null,"normal_low":0.042781116706093636,"normal_high":0.05832855380455203},"slice":{}},{"method":"easyrca","text":"No metric shows a call that it makes.","reading":null,"slice":{}},{"method":"sac-dtw","text":"The latency of web1 rose from 69.9 ms to 428 ms at 09:23 UTC and to 627 ms at 09:24 UTC, in step with it.","reading":{"service":"web1","namespace":null,"signal":"latency","caller":null,"caller_namespace":null,"normal_low":0.05988573555161865,"normal_high":0.08164918998938622},"slice":{}}],"change":null,"reading":{"service":"db","namespace":null,"signal":"latency","caller":null,"caller_namespace":null,"normal_low":0.042781116706093636,"normal_high":0.05832855380455203},"logs":[],"component":"service","mechanism":"latency","advice":"Find whether its slow requests work, or wait on something that it calls.","extent":"here_or_behind","why_not_first":null}],"path":["db","web1"],"symptom":{"service":"web1","namespace":null,"signal":"latency","caller":null,"caller_namespace":null,"normal_low":0.05988573555161865,"normal_high":0.08164918998938622},"cleared":[{"service":"web1","namespace":null,"reason":"The latency of web1 rose from 69.9 ms to 428 ms at 09:23 UTC and to 627 ms at 09:24 UTC, but that is because the latency of db rose from 50 ms to 406 ms at 09:23 UTC and to 607 ms at 09:24 UTC."},{"service":"web0","namespace":null,"reason":"The latency of web0 rose from 70 ms to 426 ms at 09:23 UTC and to 628 ms at 09:24 UTC, but that is because the latency of db rose from 50 ms to 406 ms at 09:23 UTC and to 607 ms at 09:24 UTC."}],"graph":{"source":"service-graph","calls":[["web0","db"],["web1","db"]]},"gaps":["No CPU or memory metrics for any service."],"scope":{},"partial":false,"recovered_at":null,"earlier_cause":null,"past_summary":"db was slow from 09:23 UTC; web1 waited on it. The cause was in db, or in something behind it that has no metrics.","outranked":[],"times":{"09:23 UTC":"2026-12-31T09:23:45Z","09:24 UTC":"2026-12-31T09:24:45Z"},"lists":{},"also_moved":[]}');
INSERT INTO public.rootward_deliveries VALUES ('ab768e3eda43', 'grafana', 3, '{"rootward": {"id": 1, "digest": "7eb0ed23a80f0b66"}}', 0, NULL, 1798709321.7725773);
INSERT INTO public.rootward_deliveries VALUES ('ab768e3eda43', 'slack', 0, '{}', 2, '"Slack cannot be reached: RemoteDisconnected."', 1798709323.9167042);
INSERT INTO public.rootward_deliveries VALUES ('ab768e3eda43', 'webhook', 0, 'null', 2, '"The webhook''s receiver cannot be reached: Connection refused."', 1798709323.9302037);
INSERT INTO public.rootward_episodes VALUES ('web0', 1798709235000, 'ab768e3eda43', 1798709320.3871427, NULL, false, '{"fingerprint":"web0","status":"firing","labels":{"alertname":"HighLatency","service":"web0"},"annotations":{"summary":"web0 is slow"},"starts_at":"2026-12-31T09:27:15Z","ends_at":null,"generator_url":""}');
INSERT INTO public.rootward_episodes VALUES ('web1', 1798709235000, '8a45d4653554', 1798709321.9257708, 1798709265, false, '{"fingerprint":"web1","status":"resolved","labels":{"alertname":"HighLatency","service":"web1"},"annotations":{"summary":"web1 is slow"},"starts_at":"2026-12-31T09:27:15Z","ends_at":"2026-12-31T09:27:45Z","generator_url":""}');
INSERT INTO public.rootward_feedback VALUES (1, '8a45d4653554', '{"kind":"fault","service":"db","namespace":null,"fault":"an index was dropped","began":null}', 1798709323.6543248, NULL, false);
INSERT INTO public.rootward_groups VALUES ('0883a3d4ee4b4a7920a19c8469eaf2eb9bae14a7f74ab36e2f88046718eca9d1', 'ab768e3eda43', '"rootward"', '{"team": "web0"}');
INSERT INTO public.rootward_groups VALUES ('14cfa35899900c42962cca14b88697bc8e7f7f29b7edd6f676380b6be05a0586', '8a45d4653554', '"rootward"', '{"team": "web1"}');
INSERT INTO public.rootward_incidents VALUES (1, 'ab768e3eda43', 1798709320.3871427, 1798709321.9257708, NULL, NULL, NULL, 0, 4, 1798709323.0928192, 2, 0, NULL, '{"verdict":"cause","summary":"db is slow since 09:23 UTC; web0 waits on it. The cause is in db, or in something behind it that has no metrics.","suspects":[{"kind":"service","service":"db","namespace":null,"signal":"latency","onset":"2026-12-31T09:23:41Z","confidence":0.95,"slice":{},"kpi_cluster":null,"evidence":[{"method":"sac-dtw","text":"The latency of db rose from 50 ms to 312 ms at 09:23 UTC and to 617 ms at 09:26 UTC.","reading":{"service":"db","namespace":null,"signal":"latency","caller":null,"caller_namespace":null,"normal_low":0.04279096509376083,"normal_high":0.05834189952621381},"slice":{}},{"method":"easyrca","text":"No metric shows a call that it makes.","reading":null,"slice":{}},{"method":"sac-dtw","text":"The latency of web0 rose from 70 ms to 330 ms at 09:23 UTC and to 637 ms at 09:26 UTC, in step with it.","reading":{"service":"web0","namespace":null,"signal":"latency","caller":null,"caller_namespace":null,"normal_low":0.059930025308054,"normal_high":0.08170924684884968},"slice":{}}],"change":null,"reading":{"service":"db","namespace":null,"signal":"latency","caller":null,"caller_namespace":null,"normal_low":0.04279096509376083,"normal_high":0.05834189952621381},"logs":[],"component":"service","mechanism":"latency","advice":"Find whether its slow requests work, or wait on something that it calls.","extent":"here_or_behind","why_not_first":null}],"path":["db","web0"],"symptom":{"service":"web0","namespace":null,"signal":"latency","caller":null,"caller_namespace":null,"normal_low":0.059930025308054,"normal_high":0.08170924684884968},"cleared":[{"service":"web1","namespace":null,"reason":"The latency of web1 rose from 70 ms to 335 ms at 09:23 UTC and to 637 ms at 09:26 UTC, but that is because the latency of db rose from 50 ms to 312 ms at 09:23 UTC and to 617 ms at 09:26 UTC."},{"service":"web0","namespace":null,"reason":"The latency of web0 rose from 70 ms to 330 ms at 09:23 UTC and to 637 ms at 09:26 UTC, but that is because the latency of db rose from 50 ms to 312 ms at 09:23 UTC and to 617 ms at 09:26 UTC."}],"graph":{"source":"service-graph","calls":[["web0","db"],["web1","db"]]},"gaps":["No CPU or memory metrics for any service."],"scope":{},"partial":false,"recovered_at":null,"earlier_cause":null,"past_summary":"db was slow from 09:23 UTC; web0 waited on it. The cause was in db, or in something behind it that has no metrics.","outranked":[],"times":{"09:23 UTC":"2026-12-31T09:23:41Z","09:26 UTC":"2026-12-31T09:26:41Z"},"lists":{},"also_moved":[]}', '{"verdict":"cause","summary":"","suspects":[{"kind":"service","service":"db","namespace":null,"signal":"latency","onset":"2026-12-31T09:23:41Z","confidence":0.95,"slice":{},"kpi_cluster":null,"evidence":[],"change":null,"reading":{"service":"db","namespace":null,"signal":"latency","caller":null,"caller_namespace":null,"normal_low":0.04279096509376083,"normal_high":0.05834189952621381},"logs":[],"component":"service","mechanism":"latency","advice":"Find whether its slow requests work, or wait on something that it calls.","extent":"here_or_behind","why_not_first":null}],"path":["db","web0"],"symptom":{"service":"web0","namespace":null,"signal":"latency","caller":null,"caller_namespace":null,"normal_low":0.059930025308054,"normal_high":0.08170924684884968},"cleared":[],"graph":{"source":"none","calls":[]},"gaps":[],"scope":{},"partial":false,"recovered_at":null,"earlier_cause":null,"past_summary":"db was slow from 09:23 UTC; web0 waited on it. The cause was in db, or in something behind it that has no metrics.","outranked":[],"times":{"09:23 UTC":"2026-12-31T09:23:41Z","09:26 UTC":"2026-12-31T09:26:41Z"},"lists":{},"also_moved":[]}', '{"kind":"fault","service":"db","namespace":null,"fault":"an index was dropped","began":null}');
INSERT INTO public.rootward_incidents VALUES (2, '8a45d4653554', 1798709321.9257708, 1798709321.9257708, 1798709265, 'ab768e3eda43', 'merged', 0, 3, 1798709323.0937834, 2, 0, NULL, '{"verdict":"cause","summary":"db is slow since 09:23 UTC; web1 waits on it. The cause is in db, or in something behind it that has no metrics.","suspects":[{"kind":"service","service":"db","namespace":null,"signal":"latency","onset":"2026-12-31T09:23:45Z","confidence":0.95,"slice":{},"kpi_cluster":null,"evidence":[{"method":"sac-dtw","text":"The latency of db rose from 50 ms to 406 ms at 09:23 UTC and to 607 ms at 09:24 UTC.","reading":{"service":"db","namespace":null,"signal":"latency","caller":null,"caller_namespace":null,"normal_low":0.042781116706093636,"normal_high":0.05832855380455203},"slice":{}},{"method":"easyrca","text":"No metric shows a call that it makes.","reading":null,"slice":{}},{"method":"sac-dtw","text":"The latency of web1 rose from 69.9 ms to 428 ms at 09:23 UTC and to 627 ms at 09:24 UTC, in step with it.","reading":{"service":"web1","namespace":null,"signal":"latency","caller":null,"caller_namespace":null,"normal_low":0.05988573555161865,"normal_high":0.08164918998938622},"slice":{}}],"change":null,"reading":{"service":"db","namespace":null,"signal":"latency","caller":null,"caller_namespace":null,"normal_low":0.042781116706093636,"normal_high":0.05832855380455203},"logs":[],"component":"service","mechanism":"latency","advice":"Find whether its slow requests work, or wait on something that it calls.","extent":"here_or_behind","why_not_first":null}],"path":["db","web1"],"symptom":{"service":"web1","namespace":null,"signal":"latency","caller":null,"caller_namespace":null,"normal_low":0.05988573555161865,"normal_high":0.08164918998938622},"cleared":[{"service":"web1","namespace":null,"reason":"The latency of web1 rose from 69.9 ms to 428 ms at 09:23 UTC and to 627 ms at 09:24 UTC, but that is because the latency of db rose from 50 ms to 406 ms at 09:23 UTC and to 607 ms at 09:24 UTC."},{"service":"web0","namespace":null,"reason":"The latency of web0 rose from 70 ms to 426 ms at 09:23 UTC and to 628 ms at 09:24 UTC, but that is because the latency of db rose from 50 ms to 406 ms at 09:23 UTC and to 607 ms at 09:24 UTC."}],"graph":{"source":"service-graph","calls":[["web0","db"],["web1","db"]]},"gaps":["No CPU or memory metrics for any service."],"scope":{},"partial":false,"recovered_at":null,"earlier_cause":null,"past_summary":"db was slow from 09:23 UTC; web1 waited on it. The cause was in db, or in something behind it that has no metrics.","outranked":[],"times":{"09:23 UTC":"2026-12-31T09:23:45Z","09:24 UTC":"2026-12-31T09:24:45Z"},"lists":{},"also_moved":[]}', '{"verdict":"cause","summary":"","suspects":[{"kind":"service","service":"db","namespace":null,"signal":"latency","onset":"2026-12-31T09:23:45Z","confidence":0.95,"slice":{},"kpi_cluster":null,"evidence":[],"change":null,"reading":{"service":"db","namespace":null,"signal":"latency","caller":null,"caller_namespace":null,"normal_low":0.042781116706093636,"normal_high":0.05832855380455203},"logs":[],"component":"service","mechanism":"latency","advice":"Find whether its slow requests work, or wait on something that it calls.","extent":"here_or_behind","why_not_first":null}],"path":["db","web1"],"symptom":{"service":"web1","namespace":null,"signal":"latency","caller":null,"caller_namespace":null,"normal_low":0.05988573555161865,"normal_high":0.08164918998938622},"cleared":[],"graph":{"source":"none","calls":[]},"gaps":[],"scope":{},"partial":false,"recovered_at":null,"earlier_cause":null,"past_summary":"db was slow from 09:23 UTC; web1 waited on it. The cause was in db, or in something behind it that has no metrics.","outranked":[],"times":{"09:23 UTC":"2026-12-31T09:23:45Z","09:24 UTC":"2026-12-31T09:24:45Z"},"lists":{},"also_moved":[]}', '{"kind":"fault","service":"db","namespace":null,"fault":"an index was dropped","began":null}');
INSERT INTO public.rootward_listings VALUES (1, 'cause', 'db', 'db', 'right', ' db an index was dropped is slow since 09:23 utc; web0 waits on it. the cause in db, or something behind it that has no metrics. latency ', ' highlatency web0 is slow ', ' alertname=highlatency service=web0 ');
INSERT INTO public.rootward_listings VALUES (2, 'cause', 'db', 'db', 'right', ' db an index was dropped is slow since 09:23 utc; web1 waits on it. the cause in db, or something behind it that has no metrics. latency ', ' highlatency web1 is slow ', ' alertname=highlatency service=web1 ');
INSERT INTO public.rootward_models VALUES ('kpi_clusters', 1798709324.5064871, '\x789c8d9cddae2637726cdfa5af5b0293c95fbdca8171208fda1e01f28c21696c1803bfbbc958c1ad6edf7874a16c56b1ea635591999111c9fdf74ffff1e5d7df7efeeb5f3efd109f3ffdfee3bffef6e987ff77fefbf4a71f7ffdfdd3e74fbffdf9affffee99fce995f7ffc977ff9f94f9f3effe56fbffc72da3ffdf8f32ffff55d9c53b7f34ffffc0f77fdcf2fff50dff3ef3f7df9cbefbffef5e79fce88fefe71e2fcf33f7efce56f5fee30e3fb6c119f8fc9b9aea9e5b6eade6a95bc8d75ff5d078dded5a1d1aa65ca2c1daca3a94be860df6a8dd8ba606dbad46b62f66b4abdb78e39eeb968ba3cf2deb9cc763b16ee5562df1f28a58fcfe5fbbd4eeb98796e724cdb5566a975ba1eb3daba07579ce728dfcf7d2f9ba3dd53b36f999121739ee098c87b702cb5c69cf78251d7357df4764d2b6a45dedf695d3fd75abbbfd352f76cd9eecfb5a20bb26b6059e7fda173af7bebdaf276a9e7f595ef195dccbcfda24fb5e2762b5b0329f3762bf57ca2efae1d4bb6b721bb868e47af1b3b743cd654bbd6c0b6a6ebeae078c6f908d7f6d4f19c1c3fdf54d7b7d46ddbfd1ed7de1776edd6d95e9b9abdeb267dec94dd53a747e5ead119dcd8dc7cb69cb25397cd5dd47d4574d9335d647bd5f9750e5cbba36b103bbb6eb747d05e9df3fb7cb8efee0cb9f7393657ca76b7f5ccc7eed9ae8d72a6eab5193a1ee38ee3d8d5e7b5b52c5d57b3aa7f6d678aca368eb7f3b16407fd7bd01e745b299b517438ebd0cf9de5a5db65b3edcd3607766b3839bbaddb3b6cbbfab7d22a764eecfa5fc79bfbef413bc2fd75bc45d23f8adbb57d7b1d8f93ab33eeb918dfac7afc1c8bf333690e2ed30cbc8f57278fcb70339afad53d794bbbeab6754e2c979f97c7dbe3e1cfbba5999d775ee6e21b6dec18f9cdb7e3d9cfa30c3ef5c0cea5c114bff352f9d112ccccbd277632bf7767596c7d2b4dbd602ab22cd6d83abeaea7d1d42d9af973b02ce7604acff04a60618c591b0b42ff2fcdcb85797d960fab2a59549a3767adcdc6daf3623bdf01dbda6409274bb8bc953dbdd28395cfa3d5c2afc4d8f6145dbf7e3e0b1e64f3e8658e898771bbb4ebc14a5bf242ab5dcf177259fd3ab3f325aecbba7ee9fe98dc5d9d797bd5f3daaed70b75cf940bcd5974f0aceeeb1fef77becf38eee56dcb55f7acb7d5e5e1fb9493ed6b85fc30ce997b8d7e6f3c8b7e6d56fdda71ed21778ff3e7260b2f7e864a60b88fb271c6e7e5cb2c059e92e71b5c97b16406016864939944a31b994e842240296a35c5c5e37415ed82b8a638181c1a8be829330983b329da1e972d33534157412ed39138eeaf1ccfd089cbea79bfbb5abaa0eda4a50bee7cbc4bf2f668f7cb1d73def135a3632646833c73445d6adc9b1c4f106a0d5a0abb8d11b59a430715c9d3631f5dd86015995ef4e3808433688f48e3d3231f5f80291ceb7a90e34779d63f2eae5bc3cba291d40d121998066098bce63375f49e53b861ea96315ad767a9f782281a6c59fb1e3ce11434a1cf1d39bffaf825ef7c3a3e43b344336d1f37adc972e7b596ff9d4d85b9a5b5b0ead0f4db45f822972045183d28ac8f213030dab8f71fb152335a73fe787fb50210b135291b0ba8dd672c7c10810899a29fad4b80a0024cea75167791eb82d05a09d0d099a37744513a0bb8de8327366a55df2fce62973328c330a234b9a88858388bc479cc6167826f3a6e19a7d397aeaf8bfbe5f3557761c867193754fce57911ddbe0d1fb7fbf379b8c2c445f6e340e52ac3b6db8f4eecf51772b3b8e3133171bf8b619f6705412832df0fc7f56b727b038f7d62125ebf6c4781eaa840b4b81055d123891a83887d9c21002288885137d12773128cba8314a12ed60048442514d65ebf0972c61d77b6c812a8ebc3239bdb6780730e40c726f8e3ac38ce7770cd39bc1cb889c08b60980bc090db87c107b97df90e9fe6698f47045f000e8ac146e9b6be084cf43ae7c5e56a97f7239c5f6f488086659030ba47cedd9abb35a27ea621506e2eab7ec29ac616bce8ba1b6f6af1abc7ed1a45f088a73bed073682766c3e4c2c6042ccf007e47ee7fbfa43f3b46547f3446042b46a384168de9b697c6eeb89c574df0d747e2e073e6c96dd1a2c9395d8e3350c9099aff3641ab269c4ec653b5875a313e28f4f07401885185654e07363923703fc0ea26995a57150252bd5f9408254aa4772de280b5e6ffea62bd368629167b46187c18a3b5e16f4d09daf841c5ac1f90cf9acd35759cefdc87231c00901088309d224218f0ce0439787d39cbe698a7c6f3b0e5f267197f2856d28893a98620b53e8ba3e0b2e58f9e2c947852686fcf92cc222b3e9d6c745a8b574cfb971f98216278dbba609d6acad711f70ae382147bfa76041b9dfe382cd508bf05886c2f74d5fef44526c3e085c060cf092df599d180b41e450f09b0226756e7272f5d88a7d2710909c77b086e2f539a7ab37817485a32b5883cc3ed52507917d032bb6b2f9249e9e83eac90f1d982008d18a5a8093a6276e8cb20d3d414b05f37691e43da8a1b704b0acca9d01105dc766dd9caaff1bc49c7ec92075264039c0880a2caa4b1d0db53670a228d8575d7cfae914f8e90007de2b24c64dd0e520643ae4057803ec121702dcafd204f5aa20610057ca02350e1062d3f00a78740352991dd54633678790f0bace4aa9c4d20c5bf52b3431c2cc845a55337ade24e63a81a1c97bc1d1f5015a5aa336780ac18f4eabcd01410133514499e4d4e5d01402a145d3ea661002161d7891f7b762b362bb204b304685bf9b19280f28a9a7299706d282876838674d50e0ba029e41af5140621b40e086ce37024004b97d0eb7ef68afbb2a76668eec07c00e7b359c1d97f55e358abe9af103978f00d78c6e6662fafc867a98c5f99b73abe37fb103c0b1ec61572ba628f0c02739c1d1c774de58178ebfeafc768c3d780b5b09300500509c5a1f37e078431c8c4e9a7abc95990972edf339c886a3a7e31a4022898bb573bf3a6ca7736e2ecb17b4c30c85098eccf50085c3ef74582eb48701c77450df3ebeb9ae1586dd02a2a42918dce3846dad65fac7b78863f93cf76b25cd5434b7cd604498c9a8cffa7a3329cbe39f0f65f8fc6806467eeee43567783c8fe8d9065ebbf05ae77e3082b641c4e065061444358d74b0f7f2c7322501e1717e848f5733fd91cd49c0460d634bd8a133bfbb670a3369a56712c6fcdd716fe6c48c308a91eda29f20a3e62b80c149fd4ccf6be3fb3199ef9edec3307f5456d360969fa0c96aaa500a27af60f1794d56af417386b95277cb0e69283e5949018be784039288ce20ab8fc76670d14051071f8021365c661966247290acc09c1e2368d12a3429682214afa3cbb79e4fa24c68cb61d59463ae93344af0e02c0539c5616e42c7b692b7f361523802974a9c3f0e46c9db92d33e3842a86280150017338516e6d4b979fd9f88229ddb15926291412e008512b57503b85d8998283254e8ee0bc7ee248111af800845b0e34a40140ab645c12daa626d24316b2a528b63d6f455902bb0f0a978761c087c7d83afb71173f0b8fc914ec6454d14188a4ae46e1a500ea23954c6d0f0720e477a456905e483de041302bea1820f2a717ff0ff0d5b214470d2a905ba808a008df08c0d1082890eee682088a29f249a9fc9a821363006113ba72885849f397912e71a74062c8df89eba000d1330b60226028416281fa9df1140163fa90fd1042f02a924f4eaa28621a0ccdcfab2f032855196a219beb7b8ac0d0ad8e2e376c0486c88ad293de318b5fa109468ba7a41b1ad2236e0a4c812394e609751781ff7b1c4d3a375688ef62d1cd08103277b10869860ebd405b981e60b7e626848e2b90bd9ea5d652cb6dcd63a842386907d40420433fd8c4f0b788023d209c45d30c211008102bb19c0856810003188e76162a01a1e9c05d28115e623220d2b7021e9b8dd1cf75b23d1123d264f0791d00389a13732ad3e9d79155cdbc8b0d281eb1a73dacf9208ce0a0f3cbbf989663881675be97c70f8f8dcf6eef6f2c963edf9f24b08841204d062632541ae4011c670e2e6098a40c4ed48fa45077ec424993fb9974976c25d9899b78e529b79889e0e87963bb6c105fac4891d24e98efae9389949929c964dce74817770929eab997708530974ffa0270c5e242e093c181c3c598351e71efbdbdb58b6b0de70ae1bdf8217eb17bb1b4c18fc6c0f6ff931563155c1ed07d13e2d8eb427eeb86d0497e177507895dbaf6e0d8b1e563b0637af590dec8601df36004c6309f88af63ea815ac6a82a9c08714039832cc53a42147318a584ccf3dcae325985f15357117e0eb9ae6cf1a117bd5343f61be0d3240c2a9d0059cc22cddf4046bf8e426c009a38b62816331ab7ba37b37483f6b9a45d84d1606bf9e500d696d262b6baf4e888d9a8613c52e61db53005a8a514719cf86758e690a540eeebc22dc8f848c03ed041c6a0023065287ba880a113da1d650725589d319f2c0a9487e66965c6736a85d79f1b674aedbd776b9ce03db454b9405790c878c283271e307de28079cf86fb893d94307d740e256642813502142794da8eda28e9b4472ef013fa1e05d1ac8c132fb100f5048ae8b857849156774e4be6218a4348b425396bcccc32bdcad6225446132144f2b78017aa13a830736548888d2c9d9cd5f90dc6fb0847143b5b0215430d0299a06dc5a43c350d2dea0f9d138381130144da0e0bc3e9981c6d10d25e032ba7b0a129de41982e32bb451366cc4005fc061801dd055f2e2c9db82e5404911492936575747ff8acac99aaeb9106131f41a6bd19d1194624ae189be4c1509d90d113a9aa6413cbd463f1029aea81839ae85cc25b9a8685a9f5920a4398484374ade0e50c3d6843186988b593704542762dfd836c20ea881c3ad21683e52b31b2ea377f8b8a2636d0a01b72695a5155109b98013c211af666257b809b1165550a116ad851852f5341faf74a13196a5095ffac26835a7966a21b697e718dab2008adb09975844278d09331415c6b3f662a903e7978d360141f40a48021f366178dbc2eb747bd86e7873163e00e3b9ca309070aa35064e6d4633035c4d48b4e7898d24ba91c47ac404ed85cfdd653e0f6f44e1e3a35aea30b36da850d2d969274095e588b2484f235eed8405f76e86623a852ed318828854ab99f9e600d8ddaf1b53ccf2987b02e0b240505c8410162bb23e85c0d506a630c62b9628af2881fed360640ddbb475f8f6cfec9cdf82846550d15d1bd12d7734cb20fd31148fd930e8706d85b9803fc04a78380633d3206498b91896685cc690dd8f99eeefa6098fba6ca761456738ef25a75f6635ba08eb4e8fa158860bc3cc843f4a5816897051c58313ab9baa304d054c2cb5bd228a37778c525d3cd1cd4d54d7ed149367962d56b365dd2941d1d4666acec6829a05d0313c954f5a860de8856e6af0039b97e1a5e79aa5515cbbc4d26a60ea74f5519af390f22c386158d149194ee6420a51cc4eb8ea28929513c5acc460980541b684fc55a91bc543feb38c46a6b3eda9e4b72e8579efab785da1512b2204a245761582a5695c62f88973a81c62384ee8a2804279608ff1751d056eaf6ff51c35a8a068821a5d1accd81250664d504595a20d72286498a9a12f8adcce84101d0195bc3b2afa062a404ab8686fa3c4c351046443a49103318caa89e0d44a8cd57cc533ee512bba7f83a28787cf20f896e19a00c1847014754f348c58d4522ce7ff3015b476b550a1e04ef2ddf241086809f88e8df65192a28802e6180006f5b709308da26e2e70ce168a914c75bb73f11c501c03364381b9a57517cc8083989ba20bd77f002a1acc4ba58aa454b053a540737fa57b64412632fd03da3b1e4300c23a54ef881b9be296a6af5096158f005c7ca6cceafe1be669f1c5137163abaaf1e036340e110c1b9d6e11949740eb6a032a8cba4cd4ba999a8f13766320a7bd52cc2edd6334e1db01bd76920899419550b044a0e51a0510ad1a856b118d4d41a6c6954560a45263541b4514a826d1c1135d4b2a5836656baa974eb2a0d28de2d2ccd29ed40963314c5f2e97623af49f294e9e12f8bdead05d1db24fc84be7374e7bcc49b8ed6ab027e70eeb1fa093669db63b83ebed035fe0446d3cb6599cc859989e1361792ebbe642d9e832f859568fd723224cd14ad192058e6c06b93ba867af576e071570bc010165b960e283a0a076305cb179b228a7bf0e58e6e3cb767c332f11e62508a6753e0c11ae382caff290201d0eba6919235d57f12177bc82ccfee40fa7fcaff0d158626ed73af417f40d0eac56000d5c33d05cfff8877de2c8328ff1e88ff92d74307d61a0323f240eb70d773e86f8e0910b275cf2519fe2e19b5a49c96258e5b28e3ab7950fbfdaee37dd9ed06458571f53e40ff460a13f41a41144353cb4c2525e89ee839ba3bb44979752aa2b78abe74d733926187cd7b4da01e170d2e56ad48b0dca89a6d1f66caea370ac9ec6f22765b1fcb72c83187db7a77b3ce10365a3f762f4ee72e8fd16dd3758dfb4c70931200a80465d96367bbc526cf0045c0c45418530285c415152149ea95c6efa3b5552386d7112233fd4a4d296ad2c2752282386bc2c226d9524515d3226ff96a4762a17fad0811bb960ab0aec6d507f067028a2704f90a71053970d0a3aa89c1f7392106a50131d63c27ecc217278ca47ce4d39662079a359efd2a8dad72037a8a07c0e8a4754382173b9de3f8c698a46519f1909ca28460228d88250c43e3c3e1e84508b429b757eea08a4fedda543696343b6e80b2d605920d0ff5d9f406582859086bc3048fcb70eb666c142528b898445c9e5324f416d04d598164262001d04820e0c817fe08613a4c1293495465d649ba81e1d04d1602f6ac70841b482a401e4c891d639f4a0e9fa53f80b0a2dd099bcf7a3534ad27875ae6fe5ed564052cd602b080c4e018615811191cb7f14b784d04bd9e81c2696a0504a857a2a1460024355892dbd430862e6d73513163aa2a1b4518139ab2723a51392d1c612ca185353737478b6a4027328b4f79910739463529d2cc9a551a32c6131a9044d062021b990b46aa10b4db03b2466a2754cf003c0c1a5132c1f916c7769973415e9aacc369f0b00403c6202af164e4cded60e9080d428799f6a9a94e32734002b5cf4d83e0a28c011cbb56376b1dd69529fa09abe962b295042705a636cd74d50833e0d235c86315d9eb90d229eca41a6b4b6bd790c8306b3d32f7fdc460dd5728683432fdf56615a6f1757ab58e3ed1c36961d3e6a29961989e29ac11aeb9bd0f6425d7f0c3ddd976b081e21e1dacd8f0cbdb928b3bfed100617e3b50d3a0c6524392aae1b6cac744d03ca4033968847407893c7430f967c5ec9445a11527e22dbcc6f3cf5e2f11f4617cb5868f577dc9b3d4c844c038761f166584de91fa521dee5d1fc36687a0f4ab5085397a1d970014ab7bee13d30d57530d520e8a3c0c57453b814f62c25da7e7c2d237d7b6fede9c54287a9886aa622d2fb3bf6aba6b0f0c14c8b6d96ccb0d67b22164b6815e491b9e62b2fc626b0636c90fbf0821ccdbb3d4c159cd801f836da36a1d85ce7d04c0db6e692267889e58aa7e4f07995e08561fe312895aee559203d48e5cc766a27921558966b255a7fb513662902990377341f832ae0407966858cad701095f28adae5f0ea82a80df45fa413979299a5702696ece828123d3a6445a71ca36f819791f2ab232750c229df622f5ea39442b9db4460fe503ba8c82499ec2bfe880b1b116793ff96028c5084519e7b30848ecc426166b231801c189922baba447f1484125e38fbd860088530658ba2e0d8db51a9c5f4a60ee805aa0ab3a21024251084f2d32024833336619ea8dada8413a016826d1c49b965e9aec854cc0f9493dd602c801bddf5141b4641c1b875b3196c0d414089e2320c5d0cc151e1281aad696aa380300c5d789c0d70a0043227fb502a0823da576fa3a6eb2f751731bfe2210419d22f33bd8954c00cce2576e5e507552c082041f504f597e8582eb70d300535135b772a64ea7b890ad89d92cc1c88619a71cca605aee8505fd5153cccb7843f632bc8e86c44d2aa186c23196cb1e8931221a8b82a76cfd5430d209182188d2d4a12b60b05328564f32ea9609de9576aa3e52d1e544db3b90361a66c3dd84b07ecb74ee0c409cc574845940e8b0ce132af3f7677743312f8b19a614881eb49e393a7bca67767b4241d6baddbb171bc87fd5fedc614de2eba5c7d699262a4dbc3e2c7c6057ab7dcec76bfde9631b7bd76b54a9dae9af0ded7b5ac7194f5b40ef3d1dedce7428352d87c509298581ca48a636698d70eef600cf30031bc1b609abdd800938ffda226e7f3d1136f9787b734f6e6e24c1f5f0ea924e6af14d3d50ccd71bd39dfef4ee01df8723a3eaff18a265cc5b08d0faa858b674c55bc3da0fcffedfcdcdedc31f3eb8bbf2a913068d80f3c1834b83462be8d272e7e70769fc362ccc3147e145bbf7ea51edf916de8b51880cd7cd6a5126e774307ef09d1fef3ef3e38a2f0b6d2709d461850598f8a57496101a72c57d4780a78ab6fc94748840b6fd23b849850de46943eeb5da0cb8cdf079c888783cd4a848b8320cdc6300b51b7e18337439938e8de94d5fbdb1ce5fa8962ce0f52e3a36629df8e0ef2009734d5e574c1254ab50ed390388bf016acd8e621ba777ab4f29c860bb9bd552c711285cac9d20012f24d55b9dac16aae9a5002c47637d5db6b77aa52a5d5bef2762911e2cc26794ce4dc96ec1345026924670d8eb9072eb68941ee53de77b8a46d2055eb5eb35375e9a20936834e0674c01d3598018ed0efac2dafbd516136759d1b26634f580b0bea04dbd2071b018851b5c047508549200eb66f5ae7d86c532808f770f180933a08850d0e7f6c4a0d3103e831113da01ca258df606fa5a2716733c4c04cef0af5164e0a2ca9f86c2616cec97ffafce9b7dfbffcfba71fce8dbf2ffffddf9f3ffdfae5f79f7ffdf2d3a71ffe7e1a3ffff6dbdff46ffe7ac4a71fe2f6f8f37ffdfee77ffbc7feca451bebdef873ea0f28ccdece673fefe484f0fffbcf5e44cca28babb6f29ca51277f3ce5997eb1ff8431859c6c7c527ff8a7d8bbfeeb6b9fb87317ef9f2e3af7ff9f2d3fffff1f7f3480754eefb7705ee0bf81fa0a5447c789c3dd609784dd7160770437931a4d2a4a62889a19a8722cedad35a62a821b48647e94351951a424a4b5b8a8ab135a6dabe2a414a3c31a65a1253538dc42c1131b48921a2115409450d9fe9fd73dffbdeb7bf737387dc73cfd9fbb7ff6b9d929d72500ae49614c925392767e4a2e4e279ae1cc5bb47e4029e9d92759221db659f24ca5a49903859243365129e4d96ee320c8f53e5156922f5a599f4917252564af82adfe5c39cca3ff246dec40bf97d1ec3af710f1ec66dd87263f6e39bee8acb72052ed36d764bdca76e8d1be986b8a6ce730d5c3d57cb3db4c536cf5eb33fd90df65b3bc77e61c7d9d76c4b6bed7336c056b6c5e657b3c97c6ede3331c6334d4db0b9a7d3f44afdae8ed59d742fdd4c57d2f754beca543b5582fa46bdaf22550bd55c3daf9ed2152aa26cda42c9f435cda0589a48a3a80bf5a208b2d48cea532855a76af40cc64def8e578e8abc7bde36efb697ef15e078ea55c127d7bc27deaf9e1f0553036a484ceda827f5a34938d7549a474b681deda57d74962e5105554d35541d546f15a33e56cb3176aa3f5405edafc37407dd43bfa797e9747d485fd40f750d33c044e29ea69b1493672ae03eebd8e6b8e72eb6871d6ac7d804bbd4fe68d3312b47ec65ebe79ed85057dfb570235c2f37c6c561c4bb6477d8ed74e7dc63f7c405706d6ec68a3b737b8ec21ac4f2743ece07b0265ff32ecee60b5cc801525eee7298349416d259fae3e8279fc80c899159b25416cae7b245b6c9579225bb658324e3d561c9914229d3fa37f8c883993c392067e1e72cdedf2327e4badc8096023989f737e1bde3b257f2212d51364b92ac809f68592953303e9201d2577a4a6fe924248d2544ca4805f98beff16f7c8ad3f918afc5e36c5e8c6befc3bdb91ffc84701807f03df8c971852ed5ed728bdd0af7becf4f5b0c7261ae22fcdcb2e7ec619b6ad7f8fc7c663f819fd698cb30f809b497cd41f8f9d48c3451e665530d7e8af571bd5f7fab27e97ebab7ae0e3f9575b64a53df41cf876a82eaa93c15aa8255155548bfc0cf565a43f3e90b1c13291a7e7a900741ada82efcd4a3401829f16e7965e8be57eae73eb49cf40abd4bf0539e1e7895e921f494fa09859f97e0a72bfc0cc1b9a6d3573e3fdbe918fd0e3f01f0d34819d5077ec643cf0eb54765a93bea99fff9f9187ed6ea7cf879a0951133d44c30abcc6e9366aa5a3fec96976d47fbb68dc2fe89b5f1f0b3057e72ed499f9f2a2ed4bdecdab870f7a67bd7cd74737d7e7221a8c8e7a722fb63b60dfcbceaf333022b91c01bf87bcec5ba1ce1127ecad5e127441ac9f3d211ebd8198ffdb0bea36514142d95145920f3e167058e2c59031fbbe06717fcfc0c3d096ebbbbe08eba128c325c891b61280ec44a0fe209fc1e8ec5bc0ca388b3f828579467e50e57954a5052475e8499be385ac369771921b325563e83ba4488dd25eb216d89ef577f84d48b928d1cdb82cf32a0b8488e21f5f6e36f9afc8af1971c82ceadf2839c47aa2d87cd353247be9479b25aa6e10c6fcb489cdfc9abc837833b0d86d15ad2406ee08a9e721eae6e0767f27acc4b3c4fe181fc16b7e508a4dd4b98b51a5ce8cebb7c97e68eb914cced3c37d1c5ba01ae378ebf63e73eeb1ed8127b11fb39dbfe80fdfd959d6267d9e1b69d6d6b9bd8176c059b67724da65962269b41a6bfa96f1a1a3fb34f6fd453f51c644717dd4607e907ea8a3aac92d50635538d524eb16aa002318ae91aeda73db48ae2298e26d0708a414e455024ac36a730aa49fe54050a9f7a8174c3cbf62e78c7a075bf770a479677c6bbe6e52101af787f7825de232f806a516d5230de11da07d0bb341ee75c48cb691ba5d071caa7fb74956a2bad3aa9a1ea031587ebd9a83290764f54b0f670a563f53cbd592760a75dd1b54c8409357dcd1833cbac33774d19686d602370df5ded30789d6717da0c9b82bccbb0a76d80f3c74c5544da7574addd5b6e0aeac67c97e0f662ff9f70d75d79beebca61b61dfc389f9f37381a956731d625858b7927e7f3757e56aa4955794e5a4aa8b441e2b484d7bef0fa86cfcf029988dc4b44855b857ab7087e92b0fa6be075a3fc821ccb84e04c283a003f07f02c1196f2a07807fcfc0c3f4970b759be47da4d436ec6c36369ca0d40928ec4e884dfea013f6d7db53208d7719def23e7f2b8007a927c99bc8cc7f1545cfb68dc4337a45c2d544a3fbe033fe9f093e936b8cfdc5417e5f313ee5ab9c62ed8e7a7187e76db75f6739f9fc9b63fea457becfcbaf0e3670f980df033caf43261a6ae79acfdcc41bd48a7c2cf3bf0f38a0e809f5b2a1749b74acd5523d520f58a6aac5e50feaa844e5221fcac4526c5d2a7340d6b3e187e22a0a025b5a020aae1f353e29df5cec3cb052fc3bbe8157ba7bd3dd074007e6ec34d59ba82e47b046335e0a729696a0b3f6fe05ce3688ecfcf77f0738e4e5379554ed5829f4835580d839ff56a2bfc5c50a7555df8e9a3a37d7e76c2cf651d6ac24d4ff38e1966b69802f8b965cadb10f889b4fdec083bdec641d062f8d96b0fc1cf6dfbd806ba10d708156230fc7ce03e819f7454ca6c645d09aa4979aecaf5b0672321a72f0f41cf329e27614727606ce2ddfc906f725de44f80d4c4ea856025fb8b96aef24f1927afcb5b32175d512c4c24415201d2231ee99308272721a7047dd40e49858ffd70731159f400aa4e483a5e97695d9a4147202e1572be85afb5f8e60aa4661cb2689a8cc79963a49b3485244f44c2f0cbd5f11886dfbec5e7d1675de234de8f6bfc9257a0c247e1da5b723beec5e1dc04f53f907f7367dc5aec92ed6eb55be0a2dd0c37d045a24e86bb47360895f226fc64db1ccc53b2fd979d6a6762feda631e9ba34e56b48fcd469363e2cd4a33d88c376fa2529645afb5047572ae1ea8bbeaf6fab62aab4f217f2eabefd53c15ada29040f55590aaa7aed219caa5744aa2a558e9b1f4218d869feed489c251f71aa3cfaa4d95a822fde9f9533eaae551a44e0eec64c2d1415ff2dcf07251311f7b7fc37f55a3108ce644d4815ea7fee8da26d26c5a40cb502b57530ef2a71ad406290541839183716aa94a52db5511f2a7b62f7fc6e9f9f0b3439f40b50c36fe462153b7a2d7da674acc2953c96adb06c9fb2aee7f86fd088212d03ffc044167a1a722fad287b61b3ad47fb8b791e193d16dad76dbdc4f1094e7fe740f5c05cc76137428add1e70ec13e8ee18f790e27f276fe814f63a56e7220f67c00568f503d3a601d3b610d0748148ed158e52f901693e16721146cc4b102fd566925cb41aae4a2cf3a0825d97072047e8ee0553e2c9d85b53474ebf9787f39bc6d45c53d848efd4b7c7fa6fc1b7efaa396c5c850192e63519f05bfabd1a9d79400f9931fc1ce198cddb8c2645e8ac709b8e22130d40eb52b1cfba10e57e6abf0b3177ed6fbead774ec9d81ae0ffc94765a2ff8fc5c869f9fa16791fd1a7ec6a2d7686f3ddbcafac34f257bc8a4c2cf68ecd55ea69e79a2cb99437a8f4e869f61baeffff36737f267a59aa346c04f7bf522d6b1827a4c27d06bfdd7cf2cacf57424d0205430818170f8798e9ef7f9b98a3a75c6fb053d56169266af771dcf4b2595fab90f3d4fbc07e8b602f0df0da90ebe1b41dda80f6ae138645aa99f64ca809e7c2aa7caaa9af0d3197edef1e5cf16745b85c89f3baad44fb49e023fbbe0e7775ddfb432c6cc30c351bdce9ba3e6b609b2a1f0d3c576b723ed87988b38fb0dfca4605f9db57fd9a7b609aa5757d4fc21f03301bb30cefd0728cdf23c');
INSERT INTO public.rootward_models VALUES ('services', 1798709324.5088267, '\x504b03042d000000080000002100f86fbac6ffffffffffffffff0d001400302f6f6666736574732e6e70790100100098000000000000005d000000000000009bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9366a1aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91ac63a9a3a0ab50a1400ae1b2c321a6f5abcecb7bfbc9858976065efb9463df2c2cf607b00504b03042d000000080000002100967c611bffffffffffffffff0c001400302f63656e7472652e6e70790100100098000000000000005d000000000000009bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9366a1aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91ac63a9a3a0ab50a1400aedc9e93e13ab59c07fede639bf8558cff40ed8d9c3c3173b60300504b03042d00000008000000210023db71acffffffffffffffff0b001400302f7363616c652e6e70790100100098000000000000005e000000000000009bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9366a1aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91ac63a9a3a0ab50a1400aead8c1b3f3cfa77d03ed5d57dcd9d6727ec7fc43a563e2ede6b0f00504b03042d00000008000000210087d7e262ffffffffffffffff0c001400302f7370726561642e6e70790100100098000000000000005e000000000000009bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9366a1aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91ac63a9a3a0ab50a1400ae822b733689fc796f9febfc75dbb65fefed772f702dd4fcfede1e00504b03042d000000080000002100f16d0965ffffffffffffffff10001400302f7468726573686f6c64732e6e70790100100098000000000000005d000000000000009bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9366a1aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91ac63a9a3a0ab50a1400ae04f58d57d709f03ae817fe3f706c299743c3dcecef3f53781c00504b03042d000000080000002100ee76bc75ffffffffffffffff0f001400302f737472656e677468732e6e707901001000c80000000000000092000000000000009bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9366a1aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91ac63a0ac69a3a0ab50a6403ae03a17d769b7227d98b6a3d3d9855f7c8aead6efb94ae941b768bae8a2432a63fb3fb62b26f636ce30c7b89e00fdb7e723eb27bb4fcc97bb6491fed2c8327b814bcfc69f7c7b8206f6ee2027b00504b03042d000000080000002100cf43088effffffffffffffff0c001400302f6c696e6561722e6e7079010010001001000000000000e0000000000000009bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9366a1aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91a463a0ac640a4a9a350ab401ee03a10da67b7297792fdee2b55720e574ed9b5d56d9fd29572c36ed1559144c6f467765f4cf66d8c6d9c612f11fc61db4fce4776710f530e75c85eb55bdd7bfb685bc827bb3fc60579731317d8ef3eb7cae5905193bda8d6d38359758fec84e41394b56feeb1eb3a76f4afcfdea976f7f6e671bf2a8bdf7fef3c431887cd997d8f963f79cf36e9a39d65f0049782973fed42bf5fce134aedb10700504b03042d000000080000002100deaa56d5ffffffffffffffff0a001400302f626961732e6e70790100100098000000000000005d000000000000009bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9366a1aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91ac63a9a3a0ab50a14002e6dafa72bdf5e09d99f7fb9c17a9d66d8feec64ae8382ade1fb01504b03042d00000008000000210013e0c873ffffffffffffffff09001400302f6c6f772e6e70790100100098000000000000005d000000000000009bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9366a1aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91ac63a9a3a0ab50a1400ae4ecfef53aa76f21e50ec7b1ddcf688ebc06449de96dde2020700504b03042d00000008000000210035f1f850ffffffffffffffff0a001400302f686967682e6e70790100100098000000000000005d000000000000009bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9366a1aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91ac63a9a3a0ab50a14002ee6e0f6c5fade7c0e2e9abdfa97ddf91d3c97043b0a3c11700000504b03042d000000080000002100c9a40a97ffffffffffffffff0d001400312f6f6666736574732e6e70790100100098000000000000005e000000000000009bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9366a1aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91ac63a9a3a0ab50a14002e7113d7e6252faedbfb7d8b3868fff5bcfd9ebabb669fd92fd80300504b03042d00000008000000210022c2e078ffffffffffffffff0c001400312f63656e7472652e6e70790100100098000000000000005e000000000000009bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9366a1aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91ac63a9a3a0ab50a1400ae691aebadef9e627398a6f48bf16827b383d0ecf9076327303b0000504b03042d000000080000002100d2cd50aaffffffffffffffff0b001400312f7363616c652e6e70790100100098000000000000005e000000000000009bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9366a1aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91ac63a9a3a0ab50a1400ae6593d5fe3a5dbc6bef76a4ae4ff2f65dfb05c11f1da3afdfb50700504b03042d000000080000002100f180f645ffffffffffffffff0c001400312f7370726561642e6e70790100100098000000000000005e000000000000009bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9366a1aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91ac63a9a3a0ab50a14002ef969ab3adf9bacb67f29bbf9fc936dabed8fe60799de965e6d0f00504b03042d0000000800000021009fc1554cffffffffffffffff10001400312f7468726573686f6c64732e6e70790100100098000000000000005d000000000000009bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9366a1aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91ac63a9a3a0ab50a14002e13b1c3b6f392b91dcc7cabdbf7cce672d05c1b945bbe9dc30100504b03042d00000008000000210044e7564bffffffffffffffff0f001400312f737472656e677468732e6e707901001000c80000000000000091000000000000009bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9366a1aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91ac63a0ac69a3a0ab50a64032e4b53c6acb35ed7ec270b5d165d687dc99e85259983b9e79afda2dc9ad7653997ec2f5fd9dcbec4ff9abd9abaf693bbc72edb57bb5e2873e4bf6ceffd8f57cfc2f9b2fd7feb3a731ba3abf600504b03042d000000080000002100db2f36cfffffffffffffffff0c001400312f6c696e6561722e6e7079010010001001000000000000df000000000000009bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9366a1aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91a463a0ac640a4a9a350ab401ee0b23465cc3aeb75cd7eb2d065d185d697ec59589239987baed92fcaad795d9673c9fef295cded4bfcafd9aba96b3fb97becb27db5eb853247fecbf6deff78f52c9c2fdbffb7ae33b731ba6adfa0697bce5b6e9afde244d6c20d7bbaed0fadbbfff9dccfa9fb9ff2aa1cf9f072813dc303338e9a153ef6cbaf1530b5384db1affec25035f7df24fbe76e8bfe56bfebb1efe0f91a3161ef227b00504b03042d000000080000002100d791dd2fffffffffffffffff0a001400312f626961732e6e70790100100098000000000000005d000000000000009bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9366a1aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91ac63a9a3a0ab50a1400ae457299157e4e5feca6dd6336711362b16764b177973df6cf0e00504b03042d0000000800000021004717d4ecffffffffffffffff09001400312f6c6f772e6e70790100100098000000000000005e000000000000009bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9366a1aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91ac63a9a3a0ab50a1400aef30793269e9af367ff71411969269f3ffb7f6968ec2bd5fdb31f00504b03042d00000008000000210081d41d64ffffffffffffffff0a001400312f686967682e6e70790100100098000000000000005d000000000000009bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9366a1aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91ac63a9a3a0ab50a14002ea144a13cb5be2ff60e99598119595fedbf97a97fcefdfbc51e00504b03042d000000080000002100be9ae71fffffffffffffffff0c001400646f63756d656e742e6e707901001000dc01000000000000de000000000000009d90416ec2301045e9b6a7b066e32259158888120ec08eaa9b2e901555c69934914c1cd94eaa8a720a2ecc985685a4aceadd7f7fe6ff918fcfafeb97cddda81bed798e5e3bbe64fcab9d72c178615d70aa7eb32ec7c857ca7824ee4bd520e98759b21063c10eecdfef7e0f1d3a5fd91a966c2a18ec30943627019d7240a0ad4365a2f9b448d3749e2493c709611fb0213aff565a19e3494a29412b17e2a22f6d03996012f2ed454720e103af501ce92f653405efceb6cd4fe870806ca302d6faf3dcd0aff8630eda2eabe7636e64d3af1745a56f67f7cd61f6af9b658713504b01022d032d000000080000002100f86fbac65d000000980000000d0000000000000000000000800100000000302f6f6666736574732e6e7079504b01022d032d000000080000002100967c611b5d000000980000000c000000000000000000000080019c000000302f63656e7472652e6e7079504b01022d032d00000008000000210023db71ac5e000000980000000b0000000000000000000000800137010000302f7363616c652e6e7079504b01022d032d00000008000000210087d7e2625e000000980000000c00000000000000000000008001d2010000302f7370726561642e6e7079504b01022d032d000000080000002100f16d09655d0000009800000010000000000000000000000080016e020000302f7468726573686f6c64732e6e7079504b01022d032d000000080000002100ee76bc7592000000c80000000f000000000000000000000080010d030000302f737472656e677468732e6e7079504b01022d032d000000080000002100cf43088ee0000000100100000c00000000000000000000008001e0030000302f6c696e6561722e6e7079504b01022d032d000000080000002100deaa56d55d000000980000000a00000000000000000000008001fe040000302f626961732e6e7079504b01022d032d00000008000000210013e0c8735d00000098000000090000000000000000000000800197050000302f6c6f772e6e7079504b01022d032d00000008000000210035f1f8505d000000980000000a000000000000000000000080012f060000302f686967682e6e7079504b01022d032d000000080000002100c9a40a975e000000980000000d00000000000000000000008001c8060000312f6f6666736574732e6e7079504b01022d032d00000008000000210022c2e0785e000000980000000c0000000000000000000000800165070000312f63656e7472652e6e7079504b01022d032d000000080000002100d2cd50aa5e000000980000000b0000000000000000000000800101080000312f7363616c652e6e7079504b01022d032d000000080000002100f180f6455e000000980000000c000000000000000000000080019c080000312f7370726561642e6e7079504b01022d032d0000000800000021009fc1554c5d00000098000000100000000000000000000000800138090000312f7468726573686f6c64732e6e7079504b01022d032d00000008000000210044e7564b91000000c80000000f00000000000000000000008001d7090000312f737472656e677468732e6e7079504b01022d032d000000080000002100db2f36cfdf000000100100000c00000000000000000000008001a90a0000312f6c696e6561722e6e7079504b01022d032d000000080000002100d791dd2f5d000000980000000a00000000000000000000008001c60b0000312f626961732e6e7079504b01022d032d0000000800000021004717d4ec5e0000009800000009000000000000000000000080015f0c0000312f6c6f772e6e7079504b01022d032d00000008000000210081d41d645d000000980000000a00000000000000000000008001f80c0000312f686967682e6e7079504b01022d032d000000080000002100be9ae71fde000000dc0100000c00000000000000000000008001910d0000646f63756d656e742e6e7079504b05060000000015001500c2040000ad0e00000000');
INSERT INTO public.rootward_periods VALUES ('redeliver', 1798709100);
INSERT INTO public.rootward_periods VALUES ('recovery', 1798709280);
INSERT INTO public.rootward_periods VALUES ('housekeeping', 1798709280);
INSERT INTO public.rootward_periods VALUES ('learn', 1798675200);
INSERT INTO public.rootward_periods VALUES ('cluster', 1798675200);
INSERT INTO public.rootward_replicas VALUES ('daa8e85956506d86', 'vm', 19);
INSERT INTO public.rootward_schema VALUES (3);
INSERT INTO public.rootward_snapshots VALUES ('ab768e3eda43', '\x504b03042d00000008000000210078522536ffffffffffffffff08001400726f77732e6e7079010010007035000000000000551d000000000000ed5af93b94dffb9f9416ca92254bb28d256469a645e43c445159439116642a152935122a5b53592a0a53218467accfb411219494a5ac51644bc892de49d6beb7abe72ff8fef6b9aee69773bdce9c73efce799d7b4459d8995b39cca39ca59c5739e476daf594ca2639157dc646150d391586e729ef53ce1e073c4f1d729b9bdfea7cfcb41bcc9f3ee27cd20db0aa0e5d434e67adce6a0d397fb9ffdf876fd05a3522b8bad570d03afdd6df51f51e8953489c49e287242e20712989df90f83d895b48dc41e23e128f90789cc4b3245e18f257ffb2bfa3aa18895792984a627512d348bc89c446243623b13589f790f820890f93d893c467491c40e210128793389ac477499c4ce20c127349fc8cc42f485c49e27724fe40e2cf24fe4ae26112ff22f10c897943ffc663e9df515594c4d2245624b11a89d7925897c486243625b115897793f800891924f620f11912fb933898c461248e22f11d12279198436282c4f9242e21f16b12d792b899c4ed24ee25f11089c7483c4de20597ffc683ffefa82a426229122b907835897548bc91c41889b791d892c4f624de4f6237129f20b13789fd481c44e26b24be49623689ef931827712e89f3485c4ce20a12d790b889c46d24fe42e24112ff24f11489e7b3fec683efefa8ba7c6ea4fcfbfc8bc0bf08fccf47c0acf54282d42d1c0da97fd478f40647b797bc5ffa3802473b45028c090d0ea2d57e9f4c97c0d1e6df5227e44fe368cab8869137968ee45407cf69c2bcbe6a778692338e0e051c345f3c81a3ef6352cb0507709461bdb8272004476e2ff7e564b5e2e8e13caa8d97068e2c43cb76f55fc191c3fcf355cd66a0471413def810478fd40f87ae2bc6d1f86597ad416e387a25d65f14aac9411a5795d84199385293264a4ba81cd43478ca2a05ec4d950b0a11f2e5a0c93ffb5652181cf4ede36c700dd81111b87d596b198e0abe5cf688df8fa3bd729e6843378ebe3dd8e7b5481e47db576cd23ba98da38d5df5fb46fa705481f5795c88c751da7b96c4d3dd1c7463bf96259b06fb1f54f67757e2e8f84bc9e3318f70743fea50269e8fa393ea3ccdd7c09e68f655bbcdb21c44e1e6bcea398fa3f8f075b70fe8e2c8d57489d384278e5e0a799fd510e52095a78bbe4c36c3fa96d599bbbf83fefce84fcae638927bda16fd6b104703fa3b3d250370b4d852fd4de59774f4ee6aea11f7291c95fd515cb6c514479b0467ac191770748c6256e81385a35b59e99f95a570b4bbca60f8b62f8e72e7f545f4ddc7515457715b377cbfb7ad53bc5d89832e1f10ec9591e1207dbd0db7ae2ee0a0b1fad36fc60c711429fbc0f426c445c057de3b6727e4fbc7ea5fb1108f9e1a0729ca611ced18dd19fb73110799d1cc9f8d7e82f8c85dbe998671504dc8aba79196385a63aad99af31647d3dd61ae14184515726f44dcc6917798d2c91e711c6ddbf7d36f201d47da6ba8fb3785e12824432cee2486235da3a8900d1b705474987f583315f44dbe1175c94e47c98e451fbfa6413cc4865b0d417f71d2d8bd6c7e0eea0cb27e71581f47dc8b07258f1b7290904221dbb8134777d7d4b3758671f460d5056bb7a7386a9378ffc906e26f55f1ac42921f47920231f3bcb6e188fa71fd356dc85bda055997e97b606751b010b501471a1eccc2c11b384adc104cef284f476ebff87cb3da70d4ad19333ff3078ede66459d79b10a4736131b2e3b25e0284b15eb1835c1511365bfd065671c39c9ad599f918da377056298bd158e6a83949362eb71643f54325aafcb410a1faf67bcbf862369ff1bce96048e2458abadd9de38baccbbfdf966a8e7d72a03b51e63f5c867cd9d7547e9dd08bbf3edbdd1be6ec44ab20c5803a3cffaec13dd035d68d9a31ba59f2abad0f1b75b329e1476a3da6b169fdd0abad0d0a7367d22b30b9decb5b7f576ed42df5babb5c49cbb519bae7bf8af9b3a985fdeecedde091a7656e7b881f80c0d0b7cb48add8ed131b1e6d525fc5d344c3c475df31ee098733d5b89361ac65e4837781740c37e5b3ad94cb6d3b055635a65bffb69d8fec30a8ca90e1af67a524434a985860d2f1cccea29a06139a962bebce674cc676fbfcaea5f34ec6253a9f705493ac692bea8d52344c7ccdba24d564dd2b0f6ee8697321f6958b53fbbffc234c8a3dfcfc91da061bd96df064d3a419f61689309958eddb09fdf5b3346c3d41ce8356f94e9d845c6d1ad3b7b415fc8f95a4b0f906b6190914ad0308ac44d7b0590636fcb287ed748c30a0d572e20c4e818a37d736dda387c1f98773b1af4b2eb37d7596ca46394b72609a52674ac5a2f418ea945c7ecc4b38d9ea6d3b0aae5d1c9678769182b977991f305d61f47c133f7610c0dda57f816e49435c4a541fc86c55a767e13a46319f8dbbcf48374acbdacbad662ce2f9eb35551e2748ce35934e4d90a760858c82882df85da0ae991102ffbe7fadff337d3b111af3dc27e1f68d8884ccd2b6f2bf0c3f917cb03fc2f5c2c2521f7958609db155c9082d17efc8c7c28e819a9d17197120539aeae8763408ec24e29f70f6960273b37eae867d877cedf22b70ae68b447a042de8d8f029cf075c6d3a467bdf6058270df930d38a390071f3914e6b3a284fc7aa24f8d718421edb833c67245fc2187969dd37c897fdb782933eb6b0bed645cb7f0a707560c86bc83ba7705f77f1131a666cdba27b3818460da34426ac371e9049ed03b9760f0393c221efd5e55fa43a611c31b089f205bb5906f4dfe32310374e904d12e82db4e36aef52a5630ad335ae1da3e0bf417fe2b5c710cf929c1327a14e14ea7a9ed7aea363c6d3eb1ef2d2214f6c5bb737a5209fb92a2200e4d0b4e2134d1a203e3b1628b93d80effbee34383e07fbbf4af2bde601bd67434d3f7c037da5ba17fae6d13176c6c0f3d8ef90bf45cf2f306ec1fcf5a478b410e2b228fa838902e8b3cfcfbc540d7eacf47455aa83fc63ca2ab650670cab284a0fe49ff57b8b543fd83522f4762a16f473a6958e52f3607e7a7660bb27c43940406f1dacaff2337066411e18559532de501f76abad0b8f409e849da55b5e411e29de3af6bc3fc17e75f5fd22cd9007911f53ce1273fe969bad988b47ddae2f09505fed33cf250c97433d293d56bfb90ae2e9d7e9be623dc4edb4c1ea4386e0efbfcfbf08fc8bc0ff7c04de2fbdd3ec1d2b8ff18f8ec6713b14b1deb2ff9e6c4950c4da1df72d2ea451b160cf87aac9cd8ad84895f581c3cba9586fa28158ff0a2ac6d0c911748956c4842fae5c16daa6888dbf48d4236ca95835db47822851c458fd0b4ed74a5231e6f94f322f05a8d8c3cfb64d97f4a8187baf5ae6c72a458cbdd6cd93f94d11a334b698c5c33ca5e261d10a1d2a265c1b1716b0988a8d0c845bede2a36285f2c5f1920f61dd11dac35c9047e1cdcad9b305f41bbc30895d02eb5d59978ddda9188d4760f6bf7930cf3734793214f6b153351b53c0ee86aa55573e2862d5afaa3fb6c429620a4e7a4b44aca8989d5955edb30d548cc578f94a14ec65a4ca722fad057b979978afd4023f948f2905fd56c4987ada5958238ce14965b700b37a369447d782bc0fbbe21a5e801fb7f6b5bef80ff072edf0c7c6b0ffa8545ed07ef0f35c93fe221bb057d4fbb6a820c84b7914cf47077b9325763d02bb84af491cf9b61efca45756c68cc27ef6b2941e392adc670f04ecf214b18c23aa37dd9752b10c5171e9b31cd0dfb87e016f27ece3f79059560f7e71afc47a7d817d25448309cc1bf7644e51de807fb7ef2888b800cead9476a9007bb559a1dbb261bdc20d8ff781e0f784e2e7ff20ceccf3976eda74831e0fef97f6e38a985dff5b0e3606fb326bc3b2dec1b85260dac909e6c7b4dfeb7c847a30ebe98eca047bc5a77b09885386cb08939f1ffc793f7de701d8c74aa148badd52c40a5734459d68023b7ab3985443d0a77420065b0371485f29ab7219f6d7b5f23fda0a630d634d09d41ba56a5bbfe49cffdfcda5ae96817febfe6ce8889cb3ab2abd2a1fe4e6f6685c877c307784d68aaa81bc7b1a22bfcd415eaec6e195a2544c617b67a9e133884f45bc44cf1ff0d3d752a8e03ed8e7db31ae12047674d91e1d047fdb438a420a1681de4d6e0986503719ee53ed8a1250372b12d75ebd0afaa945ce69f6b06ea285ae3d1fd60d2cd25c0e75cf5efde94f32e4cf6e88fb711bfc3d541f4ff1f65581fdafc48f59833dc2277a8acc20ffac5cabdf5e47c19feb0b06446e435dd96e7df8a65d11a3a938c79fd6807ab86f2cbc7516e23a9d68111b03faca63856d20ee0a0ac2221e90775ad9dda1901688b7b9beee01a8e3c2a9b785421037dafc568594e773f6693b72e1ef80a952e6e80ff1a3c4ee0d0b33017b971dbe52bd1af0bfcfbf08fc8bc0ff7c04fa19ba5b7cc2e5b1c10bfcd15222546c6142cfcb3e472aa62cd0a13ecf828aa51a24eef61e54c4f46ff0ced4795031539bab3ee792e17cf89877dc00ce9f76d9bb311e70ae1aab166fc72ec07948ab7a6802e7c9e2a58a8fbde1fe63dc9cdabc00d6659c6892b902f794dddef4e4b3b2706ffacaf95ede06e7998bb2985a2f9c7bff9da9a2c2799cf15bf04f61168c42698199c370be6d0b2ad9a600e7e08664e58fe9203fe0c0cc5a5e38af3c4c4279bb40af6587a87537d8f3a63c2205ee23e63cbe144d3857ed789a547c8ae07cdfbb3ba200f4b577ce265508c3bccaccac05dc2fccd33935d14f61bc97c1105d07f2294e3fa40de01c656d7d73c409b055bdf431069c87a3ea1fd6f8c1b9191b12b4bb07ce5dbfa7fa2553e01745dd533910ec66e21d4f201eb4d3e752e3e0de6394c674dac03d5dd85242dfee09769e56597205eecd91831b26574e80bdfa8758ea42e0ffcda03ac77e90a7713ef432dcefed9f8fe94742dcd94ff94593e1dea7d59f9e0a888675d94dbf1870ee53f467d4f586c09f84c55d2aa0bf50cf85c3d685f8b5117f86e17ca6754bd6af993bdf79e2887bb0ae3a3886df0bf048e9297149e03d760eb71d2c80cfb0069f1df382fb6d445975d41af8933175e0c811e01b6cf3409e4b70cfd9856cad6e80fc31bfbd9b6d82fb80a1561797023cac3a2c6ac6691af2c1aa649a96c3b8513c2a840bfea417a9b596025ec0753c7a1af462d99997c461df7078436618e8354ccd6a3d017e75668bdf81fb7384532965f801eccc9e57a605f72785555ca006bc25e399f8b695e173f7527c64c72e180517c66d2760ff7bdf6c2bb81fabf76cc9bc6a08f37bd12e11298847b09fab8f17c42f65af430115e4debea79a06f54193ced715c4c10fbbdd4438f8cf1e6ae724037fa11cb1e01f83380b9b091c889c847d832d779755c2fcef962aa344d83715fab1f931cc8b5af8ed053d762fdcd547a11e4704782a5281771a47c79d3a38c707e98161e6c0a7186a5e9517e15eaf7e446cec83f8569b4eb5342d847c1c9df876c914f6e34da509e037a34e9a7aef26c81fb7504bfa09fbece7a9e9c2fd6937732f510fe2d0fed23aee2ef0265a547e4d6203d8db92567408f2c34a7fde24a308f2ee57a7dd817b7aa4694773edc9b97ca54da7fe8275ce87cd929421ae2d6295937bfeddc7fff307f13f07fe450022907ff949d4e60102cdcf3852bcf12781ea1e6fc4f37b09b44754c75e6d25171dd0dc16d6c2269055f0fe4b168f09b4be62fcbf4d370874728d42d6fe0c0239f0640dba8c1348fff8cf1396cbb9c8e08752d0f35102d5ecd9bc20bb8e405e33cde95ebc5cc43fbac4e837ec8fbca7bf490ae6e74788babf2c2050ef7d8da7bf66083419fd49537c09173db6b82764f28a4013aa0bd6b3cdb8e8104f283f6b92406e1fe2ff6c90e2a2405c6867ef67d057a37da662171735af6c92dc60c5452f644d5f335e1248f7a2e2ca59f0276ca759477007e8ff5c75ee821a17a973eb34e6a712e82c7d11d33f85408feaeb442b34b948a3a367bf4f17810405c32a88ad5c244744e886e511a8d529ec193e41a0c0caef9bbefe2050d0da587d9ff95cb4383373fe4e98b765c49624e870917ee984d721b0e790525e7fd95d88cbf17337f8ba09e4ab6e149e01f25ebdb8cb7f7e2d1739249735092fe622cfdc5dfeaacd043ab27b38b817e41c61089d9b9f0ff614c69d2d0d275005f33ee7f81f024929d53cd7794ba0d3fc264ba2de13287a5b524e5a0f81e2563e1174c926d09788fbc4e24f04aa5d1af02d19e405d55904cb3f23d09a6355ae9ea0cf2f7c1fef15252ebaba96c9765fc545eb755db6c43e81389e5abb2000fc3dcdc348b1af21500e9f7b5518e0f10f9fca2910af79ef99efb5ddb8e852dfa9f2b5825ce49fc95dff7a1b17d5f3ece2317f47a0ea4789f691225c44772e135b26cd45d285310d3a6304123aa3fd3db39a409ce38e6e0690c7afddebcedd05bb8c3e898f9842de25ae7fbe7e1cc68e848819e217819c47233e36fa13e892a3538ce0022eda1225bac8bb8d4051f7e2245364b9e8017de4dcc35ab04fc548e1ec662ebab273d3e9b6155cd451ab963f2aca4551a1ba2726a1cef20bbe0b3d043d9cfb66bb27ee10e8f640adf49aa704b2b41a907c0b715c153f6422d940208d5fc3aacf65b8c8a8484875ed08819aece3ea348e1128efeb869a77c25c74673cf5a618cc2ba5729666405dce6a3f692e6c07fb167ecddc0e75a5347afdd261a85bf71a95c888459057cbf6b2b42f04e21dba7cfe39f8abc3ebc2f3ca18eac9769d5818e4eb53fe6aa97de097d5c2fd8e2320b793b2f9d84b2ac49151a72b20dd886e4cdfce6cfdd08dcebc3e2aee45e941dbbf9c688c99d783ac33a7848e4776a3ee48a9f69747bad157c5251b7d0ef62043039feca183dda8e9836d57b94537ba3efeea80c9c26ea423b2ef4f126f0f62ed720a1fb292c70ef73537d9027fd359cfb35407f85d91b3d3f80678573b769aaf3f0abc26b8e7a67dc85cbf80d350f4ea07f4b57609e69e035e50ddca5a72d11df889dbcbaeb561c033aa2c13f580bf666c1e11bae1a688355ef7293f00ef7bf33b5b9ca8d0b761466f7fb20578117bffa30125e88754bb2d4e73015e9e1156d2bb200f78065fc6a7137dc06f24c50e5e87f5ec84d79fc7401efb59c19e909db0bff8ea2571e883183fb0bd190c3cd878877f762ff45daaf7defed603fc2fe3cb12d94ff00e60f147cd9682fd76db8c4c1d80c7b0b39648f400ffa5a48649d8028fb113eb5c7400f433be1f518e073d14e577aeb3c08b145473fcd603af1c915beae5c5006cef7ed1f02bd855706675d527e0830d299de9c0d358ad3ff6d8829dccd55e8ff639035f534c30cd9aeb87dc7a369c38b7ef57f66b7f2fb04ff5a05e0d05f49ba75b77421facbd536ed1f35ce049374b621c81bf154e482f25e0fdc02adc33b47823f0c6a9edcaf574f023d1736f31f0c20c859679f2c0e798b8c8a1454ac0d3f82eba6802ef5428ba1687a0af44996ef595005ec962254652e01d41d938b86e873af03162c9eb69e07fed863fbc8c98e04ff6a792d8b93e8f815699eb0290e779b4d400e2599de8fda17d6e7d7fb4d3ea4d60cf1def79d410b08795f0719a0fb0f43754eb007e2cae8aac81fea3b0b50a5f6b18f871e66c127617f40dceaa6dd200b95dfb55fae6fa3e6e2fce5303c0fe55df939ebe023fbb1af78b94801fa979428de04ffb9a9eb136e8eb549b4a9849427f8c56306a709105a3d6787d26f0494a55d7f056b04761ad9fa33ff42169aec59776fa425c1fcca6053d81fd47f56485e0bd579dcea3280b7e54770c5329d0ef61b0994157802f33bb3b230b619e717b8b1fb105e4ca3e5f7716de5f6c8789c600f09f79c0a6d417ec65aa4c3ecf037fab353456e8825f1949c7e46660dd88c2b194fdf2f0fd16b708a72d2067b9af4336d491b0735b8921d8cfdc55cedf07ef435aad85c004f4bd9882238bbc74e09d735ed97d37bc1b84ed927542415e7be38fb8fe63109f4315cb7231880fcf05ba1cd437f3f0524ef6399817a29604c27b8e59f1b8b32003e4cb2fb47e04fd5e61c3c9f50de0aff1a1a08fa3f06e180958c5b73313ea7d67f91417fa720ccd918a90b977dc145dbc01e241d36bfd751be6ff91927f11f81781fffd089c9a57efe40f7ce69afafe0207e00b379a3cf27bfa806751de46942900bf4a13c9c96611a88fb866791cf842ecc2532c8948e02b8166024b816fc8eaa9f2aa0d11a858d6e6bcb9001735bcdab1d21ef86779d89f3f276b09747052c1d2529e8bb6ba3e4fd4055e656fcc1796594fa08f9bdcba23aa089455d11675f23b606deb78233e2e6a3ffb0a5f02f6bc5eb025b76e13f0e5954763ac81df952c6d3bba57838b8efba6e145c073bfb77e7db36e0f17e52fbbf9629f29f0259f1129895602a97c2f0d089a2590e1aa18cecf39dec85ee07a05ec2a70930bfb9248a0988cc06399f709142ca1f3e600f0a14dd472de3f8304326ff40ffe04fcf1055da9f57326c8d952f7f91ef0f9dcde85874f008fb37c64923ccdc34502273adaa3e19db0cc4fe60c01fcaff1f8d8e5c63704faa690b7c304de19fb64a5deb500bf34beaf9b122fc945cfb6cbe6e74d1168ab5967dbbbdf040af15abd6e16f8e9e69cd899a4a55ca4906519a90771296acb79f2fc1e815e580c7828ab72116ea42ad54900ff4b96af6c049e3ec1bf6b6331c8914fd6080e87758be5cf0596437ccb3feb98338709a4cc1da91d033bf45eb51145c0df5a8cdbfa8b54b848d57f9f8610bc8fa27a0efb0f3e80bc16de955e0deb87ac5e2f1e85f50f38ba3e288e40edd52e11c138816c76e88cfd81fd0184a3d26e78774c961a153fdbc045e689afa2ccc06ec915a7254e015f9d989e11b2e3e7a2535b06cb66215fe7be0489dd492090565fa1717c3ff0d095fc578b81f79fe6f3c8e680fc37f9a50e8f5f134893f354c211e22e159bfc483f0df8af8c90c018f8217b89e624d008f66bd65fad067b55959d05bb217fea65c597959db968a156dc4b3e212eeacac9d8f90b78b6d3d9fc3db2502fd6d73cce7d80fc99edf6abab80bccdb85e7f60c18177cd9ba2aa755037b9d67146af3f13e849a0dcb58d5097d32345b13250dfa2c55b7f2fbc45209fb27c1375e0eb2b6ce2db6ca16e3cd536f13b3c24908c66d8710cde97f997f50cdb409e5c27efc0db2a02f52ffde8de077e1f4579fcaae09ff38fe74edbe17d91ec985e9ba3ce45772bcd273697c3bb6b99c293c750a7d7f2aa9b0fc0fbc9aadaefd37b6de0ef017f18cfbc1b91a6b0f117878fdde8749b51e7c53fddc8e4439e93cefc1e34e329787723f06a87a2977c37dcbbd1a1498f8e02971ef435bc545c0478f5f8f9e18468eb6e3459c9dca805bcfa838de774ff821e14ab77c2e7038f3c16be77d1e063e0014e5f5bf8eb1e296284f60e4d4b312a9663237cc0f43215f31c5daa540ef3e6f1a712fba0cfc7106ba3ee035e61ac1bacb90df8142bd6efbe2af059bb7a8945c9d0971b57bc3a6203fd3473ffc04fdb80a7dd0895cce381fe5e86cb93dddb412e253f4bffca5be013bc37354680272830ac270be7fa9211d38a74e0efd5ebbf0b2d85fea2426a66650bf0cd91abe7532ae6f4253abc2e009ec1d6caf9697e19f8df9bf24bdf7d618c2e16d180beab820ddf6b77e04facf024dd6330327ea8de273e033f31edfaa97d1b78484bf7de30e81767bc4b8c8a85dfb5598106bc65c09f8c4b5e8d0b008fa4c92cd968a608f3459376f1db61ffd5fe8b357be07bf7fcbd91c0ef8df9ba16a7038fa92e5cd7700fe4329f86fd51853e3eed5ba4706f308cbb225c5d8117b62778fdca9feb7fc6665dbd013c2cc3666fe2536d987faa7c5315fa8feca0af8f537e034f5ca666ca0ffd5df66869f3e64258bf533764d0658ef70d0c1903ef1fd9336c157a0dec599baa737b8e579b3abe68f18675e59927e4dbe1fb767cde09f09fe264d2cc03b87d49fe7b8d1818fd3f3ffd9d00ebde6d7bc04705bb4575e252f6013f15d31bcc06bf28b65a2e02c0cfd9f7acefdeba02f15d5fd13c08f96bef7c21d938d7975fec2023077910be72694f1abc0fecaacfeed804bc9596b1e9dc2df0137e27ad979ae3b7792b9287aa208fe1c2bf7ccec03b29da921a0abf1b1406cd46bf83be39abef8fb2a911f83ffb7d733df05f8540f93fb6c05b47021539cb2760dfbaa2554aefa19ef6ab786a41dc85e3ec6b02815f1babf29d9280fe78e1db736b5c8ec1fcb253554be7fae01cc16135d0c7b8e9e7f46b06fc67286d9401de9bd1fecdbd147e17b05b57391d03bc9d2574d4d103eaa150913923c70bf65fd9f4f516d84761d54cd101b32b4df322cf805d575303e6ea5458cc33361cfaddc204ea325b09dfe7ef78f7027e27611987091f12998bdf6f8fa19d101fc9384ed245f03f3a8bd36c0cef0ef5355a77eac00e172dcef80dd81fe2e4d60c7d78d674374fd618e8973e512b0bbfff329a5e4764c2ff59d0fea3b94532c0de1fe2790973efa9838b0fff0776332d1d734f8e807d25ceb3a5b620e77e9cd323780f5130435723a863e341caf506781fb2fa027a72209e8cadb7a7cec2df61c6647eabf4592af67f504b03042d0000000800000021004853c474ffffffffffffffff0c001400646f63756d656e742e6e7079010010004e11000000000000c603000000000000d5574b6f133110862bbfc2584869a5009bbe5b89131237aa5e7a4069b5f23acec6c46b2fb6b7250ae14ff08799f16e7603e4d1645b10bd64676acf7cfe3c2fffb8bcfe78f5e9f9b3bb67d3ce40386e3b17a4f3ade875baa43334d65ba663630702f51f987202f46ec47201f2ded16174d0ddef9219d9f5efc594de09eba4d1f4821c7409cd981b4b9d5692d32c7723e3419c522f33e1c2d72b662d9bc027b5e6de51d806bf204633f874c2cab0aedf9fa27027b908bb34cbf0830e12dc8192cb59f81fa561a34c3553b842586b6cb0cb9952c2824e174ac1a2295de5bb37bbed929d3d2ae685e61304f6709707ad5cc2d50e87926fe7f2b095cb25bc4ec34520e9f72289965ccc5ad28f5ac159c6403b3cc7adf06ca2a7b72d3d27ade06ca4676b3ca76bf0acb87e4ce8567979d6d2e74e9979ded2e932ea3757a068bdd765d7d59adedebaba0777bad1e94efcf6d695be8778dd8d60a87e50e4a99b64b93719f62228f84369c52066d8a37aa7e767a7d1f9c1e1f19b08d72d693e0f09f3054a9431e384f171d581c0e8103a127a865f6cc6f44b212cb6c2101e882e859609322083463a802f5ae84c3057004c2c205e7c45acf4d290f757d7c4589289ccd809fc782bb923d0f609d31352c17f53571db47a8b3146c7b98cb92a9c87de1db41590aaf15257642499903d3421ec3ed9b3d0dff680742e5c5cd98d53cbf2516c059cc0f9d81bcfd4b4dcf0f2dd0dbda1b3fed1c9711465ee767f1f31ec60b434071eb9d103f05c642b3d90b7a4bd036e0aed57ba583c04575268df0d24efcc50b7b4b284ae10a60a269ffa7af888e9b4110b578459a71f568e0c1fd72bcb7a1bc43e6d12650a43960a0354a3a38a25228c4c0bba42cb1060b9b015f378f08485581cc97484a292595885610ba236d2a1ed28244e2610ad741968aa05d2c5608f0367328098873fe84de113e01dcd2f68019054e52439d76210485fce9a1441c0e61482cf4162547b43056de6bfe6cc4d6fae8f1c5404231b6dcd4f0db234ffdb819b8ad39cb8d135b7bca09b9fb7caadad4e1cf580b07f79c918f4dc64b9d1105075e08b419520f06e3005041b44c5c679102c79665351be5136bd31e6251987fcf0c04898930880866a882ce626240a3e4956e158d1549f08079255d6ea9a95796b7b5da30ef95c3369fc08929fc1d3a9615799b4febfd45c0e16a977dce44877598eb8154287a40cb2d1a9814c8e1d6cc345554980e20efd26c606d8f6c1b710d7bf3fbf1eb5edbcfb7e03cfcf5f5bdba3379e654e285ce28ac7e99613c993f38378fe02437fbaa1e570875d7331a830fccb78ae06a47998167aaccdbd8e3f9ba40cecd9ec27504b01022d032d00000008000000210078522536551d000070350000080000000000000000000000800100000000726f77732e6e7079504b01022d032d0000000800000021004853c474c60300004e1100000c000000000000000000000080018f1d0000646f63756d656e742e6e7079504b0506000000000200020070000000932100000000');
INSERT INTO public.rootward_snapshots VALUES ('8a45d4653554', '\x504b03042d000000080000002100275b60ccffffffffffffffff08001400726f77732e6e70790100100090340000000000000c1d000000000000ed79f93f56ddf7be5244644e91a1eedb98f9be138abd4d251a8c51ea4111c91349a501898410213235081d14e736159e1e51a152e644662551a654327d96ef73fe82ef6fefd72bbfecd7759cbdf65ad75af7ded75e2776b7cd2ef37d4bd84eb39d9773763979d85b4e475a6eeb112d392569b9239ede3ede4ec71d3cbd9d5d169f6f73f238e902cf4fba3979b9009657672a49abab6b2b2849fb49fffffd71b3b1e16bc175edfa6c6c1537fe1b711a853328fc80c285142ea77015855f51b891c2ed14eea5f01085c728fc8bc20b14e6bcfcdffaabfe1bf16a0a4b505886c24a146652780b850d296c4a614b0aefa3b01385dd28ec45e133140ea0700885a3281c4fe1540adfa3702e850b285c46e14a0abfa4700385df53b887c29f293c4ae19f149ea73047c87f7cf0fe3762110aafa3309dc21b29cca0b00e850d28bc83c21614b6a3b023855d29ec49e1d314f6a7f0650a4752388ec229144ea7700e8559142ea5f0530ad752b89ec26d14eea6f02085bf51f80785e728bcfcca7f7cf0fc3762610a8b53984661450a6b50589bc2fa1436a1b039856d29ec40e123143e4ee15314f6a370308523281c4be1640adfa5703685490a3fa67005856b28fc96c2ef28dc45e14f14fe4ae1290acf527859e8ffe383edcfdf1f06fe30f03fc640406dcfb2934504321a9d15904d2790b9e5fa569157046ab554132bef24d071f7b8aa87f204baee7ae4d3a3750472e05c437e9eba8f0c83144d5b3712e8d6db2f9a239709a4eadefef65c138134ce8b4f9e6711285c2b7ccca2804006dc72a722c1eeb1c359eb1e6c25d0d4cad2cecf870824e6be3976db4102dde07035e42e24907bf57eefbc7802097b1c134bbc49a0c32b9dd47ebd20d08ae2b9a2c21e0235fc75ac976f69364ade227521af85400a8a6b7de7fdb291ed8f7dbfbfaa672317e33715393e04a267c9472e092010735569503ef835d16bcaf92581405cc6eb2aed350924b46b7fc3542a819243df45befe40a05de84cf2ea3e029975a4b8b732b251d5d3a5b8d4964041136263a73e12a8ba4bf92e3143200f2f236bc7eb049acbfba7c1f93e8132fdd6fe9af94da0669fb9affaa708e443b85fbcbf9e40093c7916ef61bd9747dbe3b38147766bae2713c5b0cec1e6a4a20a02191f6f7fbfda9b40b73b6593501b811ed958c525ed24d037f3339f12c1bfb79255bb4580c77f79e452de861228c4d1fddd2f37e07f4598b4be3a8154c49e795801efefc30ac6530309f4ea709fd07c39810e6c70e59f6d2450b06edfd94ef16ca49777fec963a16c743df581c3c97e02fdbc7fe3e2f67de06fc9aa0b2b99047a10a1a77076178156ef48e2fe2143a0f86bbabcba570864abcf6655067c2cf5d87c3d9b3d1b3d5b1fb36bf01681686e2b9cf69f26d015a53cd14d10d7353b76d9cb35043a35f0bd31c498403fee1a4edf948238b768891b43fc8f94eac5258ec1f3dd43f93721cfedc9070ec63b13486bebcea4ebc709b4d18a5359549840473f3abb345f057f22b95a9a9f136861d3f21fcbbf1048697ad523b77b508f178f4ba86b65a374c6f6920be304c20af969f52304e25d65dc6de641a0dda67a7479e065582ba83c488340b23e9adb58e709f4b55c746d2ef8919f5531980a71d988eebe3cf996400fcb8b143026d0126fa7140e1d02390d39e60a9712a89ffb9b81740a8174d2b97ce519305f49b0ebf645025d550c963c2f4ea0c6338fff797a83409c8d2f536b1e82bf3cacafb2d6043aaf137b6c07d4a9fe457eae9a6e029595ecfdda03ebf1d7bb2c5f4f1028eec0bfbff4ec09244e5be3bd7f9a4029d2a459c5d47b74762987630cad1f9df9f276039f573f8a884e27f4503fb23aa32ec133d28752972d13ee14e847fbbceaeee9bbf4a3f4f0b35b4c893e743231386dfe641ff21d93fd941ccec0c9873e5e661f61e036cd90d7f1930cfca9e9da8d83b24cdc56d36fc05ac5c43def250c3b66197876a28783a380812b5d858ed232183861f089b26c27038bd6567ac44e30b0fc8afa4d4b9b18386c5ceec3f1170c5c6c77e66be86706beff5ddfb99cc9c43c6ad7cc57cf33308aec31fab8c0c0827ae3a8be9d81f79e760ef111666209b9a06475b0c31147aeeded65e019bef0bcfe0e068e7bdc562cfd0ed639328d5fcf31f068dd46935a5e264ef28b30ffc0cfc4cc0039b561f0972d7aa5bf9c263cb7e59ac2302fe3f09dd127309a3658f4bcfbc6c0e53242d937c17ebec80c73f37226aedcaf757f2dc4f57b6b7de8266326d6493160dbb28589a7b40d46b74a30b1c7f4e7353b1e33b08ae9fcd39fe067e848a9cd9df70cec347e2a7b531a037b2cf89a2cfbc0c04732a353357f80dd63091d739b9958bb3ef0fa090df06b576d197f1fc4d7c4fcd7998789b3a37bb784b031b1d1a74feb5d5632b1c015b9d8d67e064e1a0dabf11667e2ba368fa0da1906d6be9fe9790cf8aa8c88cd521b065e73464a30fc5f5ef7a4480aac93d4a276ef0de425c9e662803cf06b2e59b26aff3f30967e8f18a982b88fc97858b7307050c6a3b4364e268e4a701079b21bf8b9dd7cc888c1c4ebae8ae8bd81756a2c8881e7602f836f20b08e8b89f5a6de0494433e7fefb4efeb7c02ebc6042dab1164e27255f290a80c13771589a7ce80df1ca35131ba150c3c503febca960079b1fe3797af01f86557de150bfec6ed77a838cccdc4f663c3b9c9264cfc3b3a7d525c858933ed55be9540fe388e1d61057030f150f786d1645526ae593e7b2d0ceac248492a87b5583703c55d66750cecfd3a32d20ceaa4f89760b83982750ba2ae9a027f07e2f68c6c023fcbff65df3af011fc541fd16a067ecd758e5d3fba8389bf94f52c911907de9d0a3562e1b976a681aa04d8c9f6460f1a16fd5354fd3409fc14e7de8df85406792b1a79fb4492897d9b94ae22f0c7dbeedc996988bfbc6026ddaa9b81d7790eb3faa15efc36ec3521963171b1cf4f2b5329265619b815c5d305f5f8847dabff3403d779bc5ba3eacec4e8bd4f68b018131f392792395bcbc04cf4b321f127d4d123773bf621e05d5bb449610cde67aa363261fc921c10731bfcf3b8d3f7bc03d6f96296bd6db1ced9ee37d4b341bd798cdb765bc07a51f662c3824290c73f7f7f18f8c3c0ff1c03857d8743d687d270b4f6c9133395341cf1b74d4b59010defb2517918bd818e05465fa98e0ed170714fd167d5291a762aed14baf096862bd95cde7e7f43c36da7592576f0bc7258cd65623b1d172f9db01e2ba761739ef98ec3e274ecc77193fdf31a3a0e7234d7f1e3a36353cfd0b89a3e1a0eba1214f8f42b0dcb0f5f1a2ee2a063a37cdb533d8e74dc145fe8f19e8d8ec95d03a94323343cf35057f9ce33b0a7b6e260ee020d87e999df7aa549c77577bbf7766e86f782fa754e5ad1719c89a2b21602fb534d9bf32ce9d8fe905efe24f819b443245e3207fc1e2c13bbf49c86fd34d5a539e0bdae9625267b666878a849e3daedf7341cb57074f28e0c1d571eea0fd75845c7da2a8efa1bb9e8b86def636b7f887fc3dd1a1bfe521ad6be9e11fe57130d0b6498e4e7d6d2b08aef7cefee8d742c4fbeb1faa60bfe4f0a946859d0b14aa253de315988bb21584a6805f8a9ef78c90be26a2b8ed039f18d86d952f24d0f002fd575178c3f74d1b0fd80ec51d361e0d13fd783ff03f0ca81220720fea9a99428ff161a1ee01fbbe3ba848e07ac257444212ed3c17083a82a1ae6b91138d0fb85869b54addde4efd3b084a7dbc15389309fbb67301be266c4d64a1a88d2f14c2e7e814fd07198561f0fe75658d782b34d15d6755d5db623759a8647556e198a435eaa7be7b2385e002fe7fb7a37b8037f1ffb0252d6d13147475cfefed374cc331ff2b316d3b17952b09c5b1dc49ff8f4f14438e4c73dba3b0fb0a9e70b7cf8230d73e4b4dc7806f93162466e97045eca27bdb61a3b80ffbea77f8f2bd17146dee5b221a89ba8932dea81b0aeb941e703db30985fed17bf0eec9527fb48934ba1fe0277eedac40bf9f86b3eba40858e45738f6e6897037bafee78cec2fca498535b3b60bdbaadbd71ebc4c0affd019b8d34200f7997762e813c79dc442bbe98405db2f52c3dc30f719337ac7e70d3f1e89b499b939f205eed713d9f5e1ace7088503b027e4a5cd9956506f98f6be5964b85df43589b8a4602d4ad68eebed020f0a37a7dfd6331c8ab44005d761cfc9128d91bf7ae04ec04aee5de01eb31844a9a37d9417dfd9d72460fde6724fbecde314ec368873e270dec08c4d8bd2bcc83bc655a0da5831fe6dcbc9787a1ae07d6689b1e1d83fc1fb13eaef51dea616ce67ad91c3c37e132f83b0af22b4af2ba421d8af248cc98efa6e3ffb98de68fc37f18f8c300db96f921e3d591349c79d53669a5081dd3d94aaa3c19747cd172dc5f51918e6fdf9db1390598abe9726ac8323a4ed838307ded06ec0b6f9e2eb53c4fc37bed5ea54fc279e89169edc34c85fd8ff7e16a61d8172a5b2d3e9c3d01fb78b6cd3b8547b01f8632a266f6c1393916cfe3bc16f6ffebba2bb804618c7688fbf210f6fdad271256d4c0f8c8e265583fec37edfef16dad70de7ab5aacb4ec2f96140f0c7c37b199177fb5ec37a02d367b48be0bda0339b8e18bf81fda888ce48837db258d1f0d92db0dfb6b3593b6a713ff5533675e0817daf6c304319ceb719e129867226ccb3f9be5e0af6bfa45edda7d725e9d8f59ca664ad339c8b2d774e19bac1684c4fddad0efb5aca9a4e213807b427182add703eb76dab971ee8a6615237fdde136f1ace09997cf83802fc4ab61cf407ffa2fad7b155813da315774f9dd183f3a586d76e15e88f1967ae593b58dfcf5d533719e20e539398fe7b1ee2c48d3df59fc1eeef11b96433f05b4339e912e894a41dab2c27ced371142dbca20fce690fe3a1bab59b6094a91d9306fb4355adcbf9f6c3392f1220e6b978def088155d6d84b89607961f1ea5c1bdd07d6c0eec379564497afe02bd70c9df790b9c73be9cd58f0221afdecf68f73c8027f9c884806fc0affd987c4500c45bbce2b6ad379c633c92cd7d894290afadf4b049d00bdec175c2cd709e907fe71b28bf83f3d0f0e68c6001e49b4b6bf5aa741aeed2fd76d6b379f1fc8ddd5705e7cb06eea1a1a59de047aea9e05aeb45fdd29a3d310bf9d5fbd4eb07f97295dd4e88800e30dae9955b7c818e51ad9877d94918632a2a4cd8817fe5e9944f098be7ccdb3a27b0c788950bfaba878ea71e177c2f6d033e0fccb979421d747d8dd9f215e20f92f9f9e12a9c5be662b65fa31c216f357a2526905fa4a070706b3df86b96615f05fa2e8af199e3c16bc86788fb699fe7903729eb763ba8e7f295bb3c4581e726291e4f86399c83ed43d5366550bf513522fc703e6ed0f0eb34043e19b40fad9ba1eeccdd5f06a62fda17180ad587df85e8ecd7bf0ba4a08e5efc3c200ff1dc36da75f325e882a47dc573797741576e7a90b2aa07f444f785f716a06383eadacbf34047993a5848f9c3f351c9176defa07e453f784904002fbe5976bf3fc0792bc199e4104703bdf36a3e7fab0d8c39a21dcdc0ff9fadeb0f037f18f8df63405c7066b5f52889a40e3c500cfc4ca242430ef3d7d3249a5c90d8330da345a87c8375028904b34a575d8c23916e97ce1d9758121d8c4e5f282a27d1939cae41263b0bf9b99d1e0c1c2151eb26e11bdf7b4994b8df6220629c44d9938d2e5c6324daa012ce63f9944445e26b355e579028aa246643651989eaba0302aa7f92e88a24312d344ca2fdd277c64f7c2391b2e93eae4c7e163263b778b0869385e4b68d1c7eb002d6194663b71648b48c6f41b1d89685de578c1fb8a5c942b1821fdb4b6b603d990ca65d1b8986ae2bf9bf9c2051f4b95f46ab61e4aba6b5ecc82611aa6f6e7cfe9144471bcd04ecd7b0d0820e87a3a7200b3d9a93df6aa3cd42e24eef1f2a559128b3e39bd1053e16d2f04ef48f1567a1bd6e66dc6e7d24da929d72d61ad6e78fbe6574672d0bbd9b7f5540b492e86ca0ce39df7b246a4a3aa0b915f86850fb7242518c85e2d4cc54b608b1d0b6fd963e8910a7e9c3830ddbdf93e8d6b2b33c41b3242ab74f63bcbe4ba2b12cf3a2721689163418d6fc1c2c9476b39bf3af0112399cf056daff8a447127c5b2fb0a81ef5b516a3245241a900e9bac7e49a2d414fd9edf3d244a7ef437afd00f88af7ce2d5a00a0b0969df1043122cb4ffd9330b55b0177e78508ebd16e6c75e93590bf1f99e2b9ccb6a27e13b8394df7013898eb905dc2b07bf9325ab789e3259885156e4be598e850cde94d81afc2251cd6dc701e121f06359b580a3000bc92eab511b1666a11da142c30f1b4814783c8dbbb59e441dcc02fdf9df501fbd86e764de407e7fc4bd507f42a2574cbe22c13a127da97e93f41ad6b37dbbfb51f143e02bfa5e1707f8ddf455b59b58ce42aae117cce24559886709bf3a86bc69e44c7f7fb21978441d0dd3ab59e8d2945e66122f0ba5bb941a7b833d27c7e7b3737924f274787bf30bf0b8bd57d0deb99344ed37c5de70f693c86b982bb211f81e3b22142a0c79cedbc429a6584aa26ee7cc93a5f990076e76661ed4f96583a3875ade9168579b1dd14d924828eaf7e4d366129d0a88d033282151ba87b44400f8f3de492fcd03ea70fddd27fe92607f94e763c24db0bbb47454fd38f0f2fd7345d12f9867d1d730670b75fb3aab34a800eae3d3a17517cab959282241f1a424ea40bf8c5f9e5fa8ee477aa2137ae62203884da08fa9f6b11f7dd61c6bf7b9d68faeef73ce662fec478fbe686e5ac33580428c979955edee475bac248f5f10e94705d7077477e8d1f03f2d7c4143d0ef8951586b26067d0eee9d3aba7c04e809f1869a2ab85f5f54b9db1301e7b8bd3dafe649b8870b84dcbb6adf0efd2a6be693e80ad011896697af41bf87ad7336ed23e81ad3a622fe66d08f64f5eb80b3a07b321e6df6d0047de834b3bc7003dcc7c9f8c25c8e0ed077f55f7ce2412778b4b82df1ff07f49392e26cdb6f98cf55e32a0e7d0989ab6eaa2f406fb83e93be6df213d6f96df2e22de81c9517a7e67aa13fb237f542dd6bd029da6f74ecd4ba603de573560f27c0bf95e7a733ff05ff72e32dcf73825e8d5e135b0e7add2825462e14744f9c7b7dbf1fe8aaa15b09c326d0cf901fa76f3780be8fc09d908bd5702f08fa1aa8a70e7aa6fca79fcef741e82b689b2874bd023e1abde987c1df28abbf18e5103759fbb43e250974cbbaef733f410fd679bdb96de20af1e678c6c5ee80f983153e9dc0471b4b2afb38c4d5c429b3d715c6a9b5a3af8541371beddc35e20d7db9213e6bcb5f2aa08bcdccd7041882ae5fb855150dbaae6bbdf3cee3eb8137b3aeba7455784fa83f4411fcf55b6abad2276651af2a4608421f43beb3213d07fa42952a74e92bd067092a7a9efb6204ee312da5f8dcc145fdd7efc0a70f3cc916ca1da5833d2b53fe25db419735ab4961c0331fd46adc17f97855189e0efad76f698ee510dc2f72581dee6be5e9d097bbe0320ff94302f31adce0a75ff6ce6f9f1f40feacbb220380b7a46912cb5941dfea055d89e330e445e4922b27f0d454f22866492df07d2346841dfa2e716f4e445c1480fe61805a5204e8c7a0a9cb17423368f876a140f34ad0e94136aba57ec37b03f205469ce017a32a861c817c646cdf73fb09d441c6db481f1b0318e5041fcdc03d6860c585cec72b219e8d2776f342be8c526a158f403f29476cd067a32bf471d6b58e3f85bab13739cbbdd8d723e7f6ba7443bf2ccc6b306f35c433d5fbb3291be617bbf154fe04fd6d5fff7ec7a21e954f951f9d06fd1d661227600af71f27c3929cbd900fefe6be8d62901f73eefde54ad0cf6b2bddf471e81ce859d1757932d0af52611b0fbb017dcee247430d72f95027e93fc3b72cf6d53804fd74e07723b1fd842d06dee2d2d03b1ee8f705f17ebbc5fb14ea322e6ae2a217c491bc6eec3bfc0e3d0494f65cf1807b5eccfad3836f211eeedec37e50c7f291e58361f0bbfadf53087f3cfec3c01f063ea49a297a824e3eaeffae9b04bd6094ad50213443a267ba8d7bf241170435569fa32592288d2911ec023a64c823e4e0541a8962566a497d007d34301f6f120efaeff20a2743dfef2432b4936f5c00bd1ddc221cbd04ecdeccee7c51304722ad5a0d87b0472492b31d362a05dd70a5b1abac7f713eb69a8f817576b349555b82becaf52d8d7002fd785f4bc7440a7486eba8f2ee7f41a7566d3ddb97a5c042d64ac94ad9a09f9f73292a6559b0503f88d687f0fcbca981111be8c5587629efe10e12c94c0886f302fec9cdd869067a736966b8100df46507e91c3c0d3a5a81edd9ec4d2e161a4de4775a003d6c92d57a72932ce0555955c6cf493472d68bef2ce8e82f46c5737c60bfe3bdb8d0d6711265b829ad6f04dd5858f2b2710174cfd36f9faf693e067d1b98b424318944094223429fc03e53e2fbb50ed0fb7a4b3a0c55405f9b1d36b8ff10ee0bd1cece22a5e057fb4be3c450b027bcc741c33f83446d5aece476d0f98475cf60d14a163a59307ae06a378956a919f07783ae9421e39f7df907f2546a9ab38420d1f2fa3a3a0df473a6c7dbedd66077dad6323d12f46627b166b668030b2956f6f597c3981fe85ddcc9c642a7c66b3604405c95ad9a6a4f619d3b0676414be0de72c2a3ef617c04f016fd988d00dd7d7eb38cdd2a69164ae21cd27dcc60a113eb5ed9f7823e16fb36157211f4a753add8bb0b90a7d072cd357796b1d0e5682531831c12bd4810293482fab0e1b389d186f8f47d4a1b73e11e6561ffb69d0dfeaffef09855d42712f19a7b0dec85fa92df567803433cbde50baa9fdf823dbb50fa20e8e4e1ccdf8afb2559c83738cce23ae87bfdd88947db76b2d0ed8cf1332f6558e86ea0648f3bdc8b56e157ff5ac13a7f1d1de44d7a013afd5c335d0cf2f066c8faf269e0e5dc68e6f1c829127d7c7ca2dd02f4aff3d1a4228579189b3736ec82b83d2b51220b74768ff7918fe781bf35ec41a3c75a40176bfdda7e18fc3e9e3b2956047a376f882eaf7a13ee2b15a9db64a1be7537fd585109f9311df409f385ffcb9bddb955b1948538f36b9ef102cf8f99edbeaa507fc3f76ddf49403eb8bf1f7717073f2b4ae4350e81be3e51ad3b4dba74a0e4ddb613f335fda8e358f05375e101b453ddf12f027472f0f60345f74127c7a53a72ed28ee47f9ebce1931570e200de19b6bb94027c7c7bb8b14aee9479f0a4425829f6dc0de5ba2ea04126978c26efefc59d00b4a27ec2e75c0b94f2a6f6ff1d6827ef2bc62d2e6c770fea7d9f21641bf38474768e2177c0f934ffdfc7e08f446f1e58e3817e8276eb0e4abef011d4412a67bf9a08f57b96d82dd0b748b809d704221e85eef0b99bea2f0bccb2cf7d9a114e8cbc5298420e81b57eebdb4e00976ec2d6b84b3408f6b8bb57eac033de97aa0ed818b0ee865556dedd5d0bf1388ffcdb80dbacacff9caf25ff07dd1885bedfa55f8feec3b2a3f9105ba5b5bc9f192037c4f156d9ff47385fea5caac0d5f06e8eaa65bbe6a018bfdc14fabed62402f7948cc3d741086d16faa3813741f72bab1fb07f45b9bca8ec599811eab34b03e13057dc51cc1a07de1308aaa7908ee5106ff6e07a5ad813892c8f8d743603fa7fd0e0a87ef9aae96f984e6a2ce6108dd3107bd1946e7113380fe2bc7c699825796f03d90a5e96fcd04fdd8cb6e711d748f4477d5322ee80b07f51ade7ab11e46857d2f560e80eee37fb95c6a0bf0fa8f9cfd45b8777888dc9ad48d8079ebb79b07807e74153478b205faa0a36f2e7bed061e7c0314aaf26f427f55d8e7d752b81770349d9015288778d13a1fab2ac847e9bf439fb6c1fc29d50ba32ea03baf7aa9d43943df5a67e85c9a3fe8ee20d3d305f07d53c544eb400be8b862acf3290afcb87d80b74ac10374a7f33e65a15df0fe17b9e93ee82b47593d6cdf1c0c7e1d1d7731b25bd4c72d492a7de0d75f72ae1c2f41bff12fefe31e853842eb6c75a03fae9d16f0f28734cc9b1c6291f07dd454ea958b23e49791ce2ef81af4bc77ae46ae7137e4bf35b05107f43f9ba3feb161d0f7b7bfbb752e077d79fb5e15fbd37d504f36a7cb8285e0ff5ed96ca5d087ad0c99d0d485fbd794f696cffed0b7e6d9e656a00cf799a63d165d69d0872dc6d12d89508f5d073304453f403e42ddd68f1c807a5132174b81754c13648f27eb435c8d8287f7c3bd2dc720223e05e2400afb9696413fdf57556ef701a82381f5b5bfd63c817cc99159c3c950af77cf3a47c17dc86946183d07bb75c1911fa74b21fed53b638fe642dcf596ad4bdf411e0e7fece9af063ff8f7a4a322a8d70d6b86d13dd0c792ce41829e8bbad8fae5cf2cc05d4b5d25c0ff21c30c8325699057bd7531c7b317f1d3b3bfa1dec8cb8352f5e01f4feb38e32ed4ebe8aa658e4a700ffc3f504b03042d000000080000002100f4937112ffffffffffffffff0c001400646f63756d656e742e6e7079010010004e11000000000000c603000000000000d5574b6f133110862bbfc2584869a5009bbe5b89131237aa5e7a4069b5f23acec6c46b2fb6b7250ae14ff08799f16e7603e4d1645b10bd64676acf7cfe3c2fffb8bcfe78f5e9f9b3bb67d3ce40386e3b17a4f3ade875baa43334d65ba663630702f51f987202f46ec47201f2ded16174d0ddef9219d9f5efc594de09eba4d1f4821c7409cd981b4b9d5692d32c7723e3419c522f33e1c2d72b662d9bc027b5e6de51d806bf204633f874c2cab0aedf9fa27027b908bb34cbf0830e12dc8192cb59f81fa561a34c3553b842586b6cb0cb9952c2824e174ac1a2295de5bb37bbed929d3d2ae685e61304f6709707ad5cc2d50e87926fe7f2b095cb25bc4ec34520e9f72289965ccc5ad28f5ac159c6403b3cc7adf06ca2a7b72d3d27ade06ca4676b3ca76bf0acb87e4ce8567979d6d2e74e9979ded2e932ea3757a068bdd765d7d59adedebaba0777bad1e94efcf6d695be8778dd8d60a87e50e4a99b64b93719f62228f84369c52066d8a37aa7e767a7d1f9c1e1f19b08d72d693e0f01b7408932669c303eae3a10181d424742cff08bcd987e2984c55618c203d1a5d032410664d04807f0450b9d09e60a808905c48baf88955e1af2feea9a184b3291193b811f6f257704da3e617a422af86feaaa83566f31c6e83897315785f3d0bb83b60252355eea8a8c2413b2872684dd277b16fadb1e90ce858b2bbb716a593e8aad8013381f7be3999a961b5ebebba13774d63f3a398ea2ccddeeef23861d8c96e6c023377a009e8b6ca507f296b477c04da1fd4a178b87e04a0aedbb81e49d19ea965696d015c254c1e4535f0f1f319d3662e18a30ebf4c3ca91e1e37a65596f83d8a74da24c61c85261806a7454b14484916941576819022c17b6621e0f9eb0108b23998e5054320bab306c41d4463ab41d85c4c904a2952e034db540ba18ec71e04c0610f3f007bd297c02bca3f9052d0092aa9c24e75a0c02e9cb59932208d89c42f039488c6a6fa8a0cdfcd79cb9e9cdf591838a6064a3adf9a94196e67f3b7053719a1337bae6961774f3f356b9b5d589a31e10f62f2f19839e9b2c371a02aa0e7c31a81204de0da6806083a8d8380f8225cf6c2aca37caa637c6bc24e3901f1e1809731201d0500d91c5dc8444c127c92a1c2b9aea13e140b2ca5a5db3326f6daf6bd4219f6b268d1f41f233783a35ec2a93d6ff979acbc122f58e9b1ce92ecb11b742e8909441363a3590c9b1836db8a82a0950dca1dfc4d800db3ef816e2faf7e7d7a3b69d77df6fe0f9f96b6b7bf4c6b3cc09854b5cf138dd722279727e10cf5f60e84f37b41ceeb06b2e0615867f19cfd580340fd3428fb5b9d7f1679394813d9bfd04504b01022d032d000000080000002100275b60cc0c1d000090340000080000000000000000000000800100000000726f77732e6e7079504b01022d032d000000080000002100f4937112c60300004e1100000c00000000000000000000008001461d0000646f63756d656e742e6e7079504b05060000000002000200700000004a2100000000');
SELECT pg_catalog.setval('public.rootward_answers_number_seq', 2, true);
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
ALTER TABLE ONLY public.rootward_answers
    ADD CONSTRAINT rootward_answers_pkey PRIMARY KEY (number);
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
CREATE INDEX ix_rootward_answers_incident_id ON public.rootward_answers USING btree (incident_id);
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
ALTER TABLE ONLY public.rootward_answers
    ADD CONSTRAINT rootward_answers_incident_id_fkey FOREIGN KEY (incident_id) REFERENCES public.rootward_incidents(id) ON DELETE CASCADE;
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
