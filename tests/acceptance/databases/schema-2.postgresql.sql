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
INSERT INTO dbos.application_versions VALUES ('e4ceae33-d657-4d69-a651-9f621458b006', '1', 1798216546240, 1798216546240, 'rootward');
INSERT INTO dbos.dbos_migrations VALUES (142);
INSERT INTO dbos.operation_outputs VALUES ('18f48c6c12b751e4-dd48d0d7676d', 1, 'handle', 'null', NULL, NULL, 1798216547925, 1798216548628, 'portable_json', 'rootward', 1798216548630);
INSERT INTO dbos.operation_outputs VALUES ('18f48c6bf67e613c-aeb37515b129', 1, 'handle', 'null', NULL, NULL, 1798216548863, 1798216548952, 'portable_json', 'rootward', 1798216548963);
INSERT INTO dbos.operation_outputs VALUES ('18f48c6d9397e516-ae0e884ffaa7', 1, 'handle', 'null', NULL, NULL, 1798216553664, 1798216554594, 'portable_json', 'rootward', 1798216554596);
INSERT INTO dbos.operation_outputs VALUES ('18f48c6dd4c38cb3-931a51ef32df', 1, 'handle', 'null', NULL, NULL, 1798216554783, 1798216555023, 'portable_json', 'rootward', 1798216555025);
INSERT INTO dbos.operation_outputs VALUES ('18f48c6dd3c29708-c8c50b8f2cc8', 1, 'handle', 'null', NULL, NULL, 1798216554826, 1798216555036, 'portable_json', 'rootward', 1798216555038);
INSERT INTO dbos.operation_outputs VALUES ('18f48c6e024c2ccc-430884e249ba', 1, 'handle', 'null', NULL, NULL, 1798216555478, 1798216556116, 'portable_json', 'rootward', 1798216556130);
INSERT INTO dbos.queues VALUES ('e6e1b468-3cc1-405b-bb2a-1e18e3807dfa', 'diagnose', NULL, 4, NULL, NULL, true, true, 3, 1798216546366, 1798216546334, 'rootward', 1, NULL, NULL, NULL);
INSERT INTO dbos.queues VALUES ('f1f3bb9d-c36b-4a9a-ac57-555fc1fcaec2', 'publish-grafana', NULL, 4, NULL, NULL, true, true, 3, 1798216546404, 1798216546403, 'rootward', 1, NULL, NULL, NULL);
INSERT INTO dbos.queues VALUES ('f22d1ac9-4431-4720-ab19-3cd32ecad066', 'publish-slack', NULL, 4, NULL, NULL, true, true, 3, 1798216546417, 1798216546415, 'rootward', 1, NULL, NULL, NULL);
INSERT INTO dbos.queues VALUES ('84515375-59b6-409d-b218-389587c4d377', 'redeliver', NULL, 1, NULL, NULL, true, true, 15, 1798216546430, 1798216546429, 'rootward', 1, NULL, NULL, NULL);
INSERT INTO dbos.queues VALUES ('10661c5c-912a-4265-bcac-281cba4abd58', 'housekeeping', NULL, 1, NULL, NULL, true, true, 15, 1798216546437, 1798216546435, 'rootward', 1, NULL, NULL, NULL);
INSERT INTO dbos.queues VALUES ('c961ff7d-c8e1-4fe6-b085-a97403f13c53', 'cluster', NULL, 1, NULL, NULL, true, true, 15, 1798216546448, 1798216546447, 'rootward', 1, NULL, NULL, NULL);
INSERT INTO dbos.queues VALUES ('db0a36d1-f14d-494b-8075-59276bb3123d', 'learn', NULL, 1, NULL, NULL, true, true, 15, 1798216546460, 1798216546458, 'rootward', 1, NULL, NULL, NULL);
INSERT INTO dbos.workflow_input VALUES ('18f48c6bf67e613c-aeb37515b129', '{"namedArgs":{},"positionalArgs":["redeliver",{}]}', 1798216546556);
INSERT INTO dbos.workflow_input VALUES ('18f48c6c12b751e4-dd48d0d7676d', '{"namedArgs":{},"positionalArgs":["housekeeping",{}]}', 1798216547042);
INSERT INTO dbos.workflow_input VALUES ('18f48c6c161888e1-259faf1fe4cf', '{"namedArgs":{},"positionalArgs":["cluster",{}]}', 1798216547086);
INSERT INTO dbos.workflow_input VALUES ('18f48c6c1b626ebd-757b50961395', '{"namedArgs":{},"positionalArgs":["learn",{}]}', 1798216547201);
INSERT INTO dbos.workflow_input VALUES ('18f48c6d9397e516-ae0e884ffaa7', '{"namedArgs":{},"positionalArgs":["diagnose",{"incident_id":"7562e3a1fb30","turn":1,"step":0,"retry":0}]}', 1798216553489);
INSERT INTO dbos.workflow_input VALUES ('18f48c6dd3c29708-c8c50b8f2cc8', '{"namedArgs":{},"positionalArgs":["publish-grafana",{"incident_id":"7562e3a1fb30","retry":0}]}', 1798216554568);
INSERT INTO dbos.workflow_input VALUES ('18f48c6dd4c38cb3-931a51ef32df', '{"namedArgs":{},"positionalArgs":["publish-slack",{"incident_id":"7562e3a1fb30","retry":0}]}', 1798216554584);
INSERT INTO dbos.workflow_input VALUES ('18f48c6dd59ef22d-b63656747edf', '{"namedArgs":{},"positionalArgs":["diagnose",{"incident_id":"7562e3a1fb30","turn":2,"step":1,"retry":0}]}', 1798216554593);
INSERT INTO dbos.workflow_input VALUES ('18f48c6deed65a57-53306ec2d665', '{"namedArgs":{},"positionalArgs":["publish-slack",{"incident_id":"7562e3a1fb30","retry":1}]}', 1798216555022);
INSERT INTO dbos.workflow_input VALUES ('18f48c6e024c2ccc-430884e249ba', '{"namedArgs":{},"positionalArgs":["diagnose",{"incident_id":"5eaae2228b28","turn":1,"step":0,"retry":0}]}', 1798216555360);
INSERT INTO dbos.workflow_input VALUES ('18f48c6e2dff023a-e938937d8a50', '{"namedArgs":{},"positionalArgs":["publish-grafana",{"incident_id":"7562e3a1fb30","retry":0}]}', 1798216556079);
INSERT INTO dbos.workflow_input VALUES ('18f48c6e2ece9469-0a094ca46aef', '{"namedArgs":{},"positionalArgs":["publish-slack",{"incident_id":"7562e3a1fb30","retry":0}]}', 1798216556093);
INSERT INTO dbos.workflow_input VALUES ('18f48c6e301106ab-73f46ddd9b76', '{"namedArgs":{},"positionalArgs":["diagnose",{"incident_id":"5eaae2228b28","turn":2,"step":1,"retry":0}]}', 1798216556115);
INSERT INTO dbos.workflow_output VALUES ('18f48c6c12b751e4-dd48d0d7676d', 'null', NULL, 1798216548651);
INSERT INTO dbos.workflow_output VALUES ('18f48c6bf67e613c-aeb37515b129', 'null', NULL, 1798216548981);
INSERT INTO dbos.workflow_output VALUES ('18f48c6d9397e516-ae0e884ffaa7', 'null', NULL, 1798216554599);
INSERT INTO dbos.workflow_output VALUES ('18f48c6dd4c38cb3-931a51ef32df', 'null', NULL, 1798216555027);
INSERT INTO dbos.workflow_output VALUES ('18f48c6dd3c29708-c8c50b8f2cc8', 'null', NULL, 1798216555041);
INSERT INTO dbos.workflow_output VALUES ('18f48c6e024c2ccc-430884e249ba', 'null', NULL, 1798216556137);
INSERT INTO dbos.workflow_status VALUES ('18f48c6c161888e1-259faf1fe4cf', 'PENDING', 'job', NULL, NULL, NULL, NULL, NULL, NULL, '72e10271e2eed74c', 1798216547084, 1798216547637, '1', NULL, NULL, NULL, 1, 'cluster', NULL, NULL, NULL, 1798216547637, NULL, 0, 'cluster', NULL, 'c19c6448-9218-4b71-96ae-6611ec2c78ed', NULL, 'portable_json', NULL, false, false, NULL, 'null', NULL, NULL, false, 'rootward', '0143b289-60c3-43d9-861f-594e8c0001eb', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('18f48c6c1b626ebd-757b50961395', 'PENDING', 'job', NULL, NULL, NULL, NULL, NULL, NULL, '72e10271e2eed74c', 1798216547177, 1798216547632, '1', NULL, NULL, NULL, 1, 'learn', NULL, NULL, NULL, 1798216547632, NULL, 0, 'learn', NULL, '5a2a3ae6-af87-4775-bc3c-5e0e4817f8fb', NULL, 'portable_json', NULL, false, false, NULL, 'null', NULL, NULL, false, 'rootward', '0b88224d-c6a7-466c-9ebb-09d3bf42945a', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('18f48c6c12b751e4-dd48d0d7676d', 'SUCCESS', 'job', NULL, NULL, NULL, NULL, NULL, NULL, '72e10271e2eed74c', 1798216547028, 1798216548651, '1', NULL, NULL, NULL, 1, 'housekeeping', NULL, NULL, NULL, 1798216547644, NULL, 0, 'housekeeping', NULL, NULL, NULL, 'portable_json', NULL, false, false, 1798216548651, 'null', NULL, NULL, false, 'rootward', '916d2f36-715c-4fdf-bf71-1617284ddae7', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('18f48c6bf67e613c-aeb37515b129', 'SUCCESS', 'job', NULL, NULL, NULL, NULL, NULL, NULL, '72e10271e2eed74c', 1798216546553, 1798216548981, '1', NULL, NULL, NULL, 1, 'redeliver', NULL, NULL, NULL, 1798216548705, NULL, 0, 'redeliver', NULL, NULL, NULL, 'portable_json', NULL, false, false, 1798216548981, 'null', NULL, NULL, false, 'rootward', 'cc2d4c4f-94e1-4fcb-bc26-834f56297f18', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('18f48c6dd59ef22d-b63656747edf', 'DELAYED', 'job', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 1798216554592, 1798216554592, '1', NULL, NULL, NULL, 0, 'diagnose', NULL, NULL, NULL, NULL, NULL, 0, '7562e3a1fb30', NULL, NULL, NULL, 'portable_json', 1798217154591, false, false, NULL, 'null', NULL, NULL, false, 'rootward', '128dcfdc-6aca-4048-8761-ce34260f36fb', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('18f48c6d9397e516-ae0e884ffaa7', 'SUCCESS', 'job', NULL, NULL, NULL, NULL, NULL, NULL, '72e10271e2eed74c', 1798216553486, 1798216554599, '1', NULL, NULL, NULL, 1, 'diagnose', NULL, NULL, NULL, 1798216553621, NULL, 0, '7562e3a1fb30', NULL, NULL, NULL, 'portable_json', NULL, false, false, 1798216554599, 'null', NULL, NULL, false, 'rootward', 'ef25bedb-51e6-4374-90e6-6168313ea2e4', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('18f48c6dd4c38cb3-931a51ef32df', 'SUCCESS', 'job', NULL, NULL, NULL, NULL, NULL, NULL, '72e10271e2eed74c', 1798216554581, 1798216555027, '1', NULL, NULL, NULL, 1, 'publish-slack', NULL, NULL, NULL, 1798216554717, NULL, 0, '7562e3a1fb30', NULL, NULL, NULL, 'portable_json', NULL, false, false, 1798216555027, 'null', NULL, NULL, false, 'rootward', '7872cf29-be60-4f00-b660-260123ae941e', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('18f48c6dd3c29708-c8c50b8f2cc8', 'SUCCESS', 'job', NULL, NULL, NULL, NULL, NULL, NULL, '72e10271e2eed74c', 1798216554561, 1798216555041, '1', NULL, NULL, NULL, 1, 'publish-grafana', NULL, NULL, NULL, 1798216554737, NULL, 0, '7562e3a1fb30', NULL, NULL, NULL, 'portable_json', NULL, false, false, 1798216555041, 'null', NULL, NULL, false, 'rootward', '17f33ac9-df2b-4ace-ab3f-cfdbcc87b038', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('18f48c6e2dff023a-e938937d8a50', 'DELAYED', 'job', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 1798216556075, 1798216556075, '1', NULL, NULL, NULL, 0, 'publish-grafana', NULL, NULL, NULL, NULL, NULL, 0, '7562e3a1fb30', NULL, NULL, NULL, 'portable_json', 1798216557215, false, false, NULL, 'null', NULL, NULL, false, 'rootward', '5808cea0-d8e1-4db9-b34a-47131a1586a2', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('18f48c6e2ece9469-0a094ca46aef', 'DELAYED', 'job', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 1798216556091, 1798216556091, '1', NULL, NULL, NULL, 0, 'publish-slack', NULL, NULL, NULL, NULL, NULL, 0, '7562e3a1fb30', NULL, NULL, NULL, 'portable_json', 1798216557228, false, false, NULL, 'null', NULL, NULL, false, 'rootward', '2de3efaa-76e2-4949-8b8b-e9dff22f35dd', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('18f48c6e301106ab-73f46ddd9b76', 'DELAYED', 'job', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 1798216556111, 1798216556111, '1', NULL, NULL, NULL, 0, 'diagnose', NULL, NULL, NULL, NULL, NULL, 0, '5eaae2228b28', NULL, NULL, NULL, 'portable_json', 1798217156108, false, false, NULL, 'null', NULL, NULL, false, 'rootward', '452e5b8d-9784-4aac-b058-4f1a3a1d4c2d', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('18f48c6e024c2ccc-430884e249ba', 'SUCCESS', 'job', NULL, NULL, NULL, NULL, NULL, NULL, '72e10271e2eed74c', 1798216555345, 1798216556137, '1', NULL, NULL, NULL, 1, 'diagnose', NULL, NULL, NULL, 1798216555436, NULL, 0, '5eaae2228b28', NULL, NULL, NULL, 'portable_json', NULL, false, false, 1798216556137, 'null', NULL, NULL, false, 'rootward', 'b5df346c-0698-42ca-a7f3-6d1a40644b94', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('18f48c6deed65a57-53306ec2d665', 'ENQUEUED', 'job', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 1798216555015, 1798216555015, '1', NULL, NULL, NULL, 0, 'publish-slack', NULL, NULL, NULL, NULL, NULL, 0, '7562e3a1fb30', NULL, NULL, NULL, 'portable_json', 1798216556047, false, false, NULL, 'null', NULL, NULL, false, 'rootward', '8689afb0-937f-4cad-b130-42d931aa4fd8', NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.rootward_deliveries VALUES ('7562e3a1fb30', 'slack', 0, '{}', 1, '"Slack could not be reached: RemoteDisconnected. If this lasts, check the URL and the network."', 1798216554.9897747);
INSERT INTO public.rootward_deliveries VALUES ('7562e3a1fb30', 'grafana', 3, '{"rootward": {"id": 1, "digest": "c1c07e0e5d7e7603"}}', 0, NULL, 1798216555.0293787);
INSERT INTO public.rootward_episodes VALUES ('web0', 1798216470000, '7562e3a1fb30', 1798216553.373718, NULL, false, '{"fingerprint":"web0","status":"firing","labels":{"alertname":"HighLatency","service":"web0"},"annotations":{"summary":"web0 is slow"},"starts_at":"2026-12-25T16:34:30Z","ends_at":null,"generator_url":""}');
INSERT INTO public.rootward_episodes VALUES ('web1', 1798216470000, '5eaae2228b28', 1798216555.2559783, 1798216500, false, '{"fingerprint":"web1","status":"resolved","labels":{"alertname":"HighLatency","service":"web1"},"annotations":{"summary":"web1 is slow"},"starts_at":"2026-12-25T16:34:30Z","ends_at":"2026-12-25T16:35:00Z","generator_url":""}');
INSERT INTO public.rootward_feedback VALUES (1, '5eaae2228b28', '{"kind":"fault","service":"db","namespace":null,"fault":"an index was dropped","began":null}', 1798216556.3257754, NULL, false);
INSERT INTO public.rootward_groups VALUES ('d03197e50f74be79dfd8b68402c42ba8bc2d92d719a3ef9913fdc6d4e86513e5', '7562e3a1fb30', '"rootward"', '{"team": "web0"}');
INSERT INTO public.rootward_groups VALUES ('a98ee2f6557409d8c9f2ea697b8c807deb2b326bf08283a84ebb1338fcc26662', '5eaae2228b28', '"rootward"', '{"team": "web1"}');
INSERT INTO public.rootward_incidents VALUES (1, '7562e3a1fb30', 1798216553.373718, 1798216555.2559783, NULL, NULL, NULL, 0, 4, 1798216556.056976, 2, 0, NULL, '{"verdict":"cause","summary":"db is slow since 16:30 UTC; web0 waits on it.","suspects":[{"kind":"service","service":"db","namespace":null,"signal":"latency","onset":"2026-12-25T16:30:54Z","confidence":0.92,"slice":{},"kpi_cluster":null,"evidence":[{"method":"sac-dtw","text":"The latency of db rose from 50 ms to 570 ms at 16:30 UTC."},{"method":"easyrca","text":"It calls no other known service."},{"method":"sac-dtw","text":"The latency of web0 rose from 70 ms to 590 ms at 16:30 UTC, in step with it."}],"change":null,"reading":{"service":"db","namespace":null,"signal":"latency","caller":null,"caller_namespace":null,"normal_low":0.042792001105519624,"normal_high":0.05834330344379285},"logs":[],"component":"service","mechanism":"latency","advice":"Look at what its slow requests spend their time on."}],"path":["db","web0"],"symptom":{"service":"web0","namespace":null,"signal":"latency","caller":null,"caller_namespace":null,"normal_low":0.059897854068870215,"normal_high":0.08166564507753173},"cleared":[{"service":"web0","namespace":null,"reason":"The latency of web0 rose from 70 ms to 590 ms at 16:30 UTC, but that is because the latency of db rose from 50 ms to 570 ms at 16:30 UTC."}],"graph":{"source":"service-graph","calls":[["web0","db"]]},"gaps":["No CPU or memory metrics for any service."],"scope":{},"partial":false,"recovered_at":null}', '{"verdict":"cause","summary":"","suspects":[{"kind":"service","service":"db","namespace":null,"signal":"latency","onset":"2026-12-25T16:30:54Z","confidence":0.92,"slice":{},"kpi_cluster":null,"evidence":[],"change":null,"reading":{"service":"db","namespace":null,"signal":"latency","caller":null,"caller_namespace":null,"normal_low":0.042792001105519624,"normal_high":0.05834330344379285},"logs":[],"component":"service","mechanism":"latency","advice":"Look at what its slow requests spend their time on."}],"path":["db","web0"],"symptom":{"service":"web0","namespace":null,"signal":"latency","caller":null,"caller_namespace":null,"normal_low":0.059897854068870215,"normal_high":0.08166564507753173},"cleared":[],"graph":{"source":"none","calls":[]},"gaps":[],"scope":{},"partial":false,"recovered_at":null}', '{"kind":"fault","service":"db","namespace":null,"fault":"an index was dropped","began":null}');
INSERT INTO public.rootward_incidents VALUES (2, '5eaae2228b28', 1798216555.2559783, 1798216555.2559783, 1798216500, '7562e3a1fb30', 'merged', 0, 3, 1798216556.0684047, 2, 0, NULL, '{"verdict":"cause","summary":"db is slow since 16:31 UTC; web1 waits on it.","suspects":[{"kind":"service","service":"db","namespace":null,"signal":"latency","onset":"2026-12-25T16:31:00Z","confidence":0.92,"slice":{},"kpi_cluster":null,"evidence":[{"method":"sac-dtw","text":"The latency of db rose from 50 ms to 575 ms at 16:31 UTC."},{"method":"easyrca","text":"It calls no other known service."},{"method":"sac-dtw","text":"The latency of web1 rose from 69.9 ms to 595 ms at 16:31 UTC, in step with it."}],"change":null,"reading":{"service":"db","namespace":null,"signal":"latency","caller":null,"caller_namespace":null,"normal_low":0.04278229154156054,"normal_high":0.0583301458445559},"logs":[],"component":"service","mechanism":"latency","advice":"Look at what its slow requests spend their time on."}],"path":["db","web1"],"symptom":{"service":"web1","namespace":null,"signal":"latency","caller":null,"caller_namespace":null,"normal_low":0.05988703312616284,"normal_high":0.08165038080204208},"cleared":[{"service":"web1","namespace":null,"reason":"The latency of web1 rose from 69.9 ms to 595 ms at 16:31 UTC, but that is because the latency of db rose from 50 ms to 575 ms at 16:31 UTC."}],"graph":{"source":"service-graph","calls":[["web1","db"]]},"gaps":["No CPU or memory metrics for any service."],"scope":{},"partial":false,"recovered_at":null}', '{"verdict":"cause","summary":"","suspects":[{"kind":"service","service":"db","namespace":null,"signal":"latency","onset":"2026-12-25T16:31:00Z","confidence":0.92,"slice":{},"kpi_cluster":null,"evidence":[],"change":null,"reading":{"service":"db","namespace":null,"signal":"latency","caller":null,"caller_namespace":null,"normal_low":0.04278229154156054,"normal_high":0.0583301458445559},"logs":[],"component":"service","mechanism":"latency","advice":"Look at what its slow requests spend their time on."}],"path":["db","web1"],"symptom":{"service":"web1","namespace":null,"signal":"latency","caller":null,"caller_namespace":null,"normal_low":0.05988703312616284,"normal_high":0.08165038080204208},"cleared":[],"graph":{"source":"none","calls":[]},"gaps":[],"scope":{},"partial":false,"recovered_at":null}', '{"kind":"fault","service":"db","namespace":null,"fault":"an index was dropped","began":null}');
INSERT INTO public.rootward_listings VALUES (1, 'cause', 'db', 'db', 'right', 'db an index was dropped is slow since 16:30 utc; web0 waits on it. latency', '7562e3a1fb30 highlatency web0 is slow');
INSERT INTO public.rootward_listings VALUES (2, 'cause', 'db', 'db', 'right', 'db an index was dropped is slow since 16:31 utc; web1 waits on it. latency', '5eaae2228b28 highlatency web1 is slow');
INSERT INTO public.rootward_periods VALUES ('redeliver', 1798216500);
INSERT INTO public.rootward_periods VALUES ('housekeeping', 1798216500);
INSERT INTO public.rootward_periods VALUES ('cluster', 1798156800);
INSERT INTO public.rootward_periods VALUES ('learn', 1798156800);
INSERT INTO public.rootward_replicas VALUES ('72e10271e2eed74c', 'vm', 12);
INSERT INTO public.rootward_schema VALUES (2);
INSERT INTO public.rootward_snapshots VALUES ('7562e3a1fb30', '\x504b03042d0000000800000021000dc30525ffffffffffffffff08001400726f77732e6e7079010010008822000000000000e512000000000000ed98f93b55ebfbc7b7215309458470d8a74d9ad8bb39eea5508a5292232119d248289493e454c60c0d864a830c6bab58db904e9b26448694a1482a73a976a814d5f9de3ee7f90bbebf9debca2fcff57ad6b3eee17d3f2eefe5e41a7b1b5b4731d67ed6418e87a7bfbb1f67b10e67a9d742ce4c1d8e978f5f809fdb1e571f3f0fcfb17d4bb75dfe9eb8efefede6eb89acbf68a68e91b191c14c9d3f75fe9f3f722d753e1bd3ab5bcd5aea44ceffae3e9e8477110e207c907038e128c2898453085f229c4d388ff00dc2b7095710ae23dc44f805e12ec2ef080f111e252c7ee57f75fbc8fdbb8a94084f25ac43589ff01cc20b089b12b6246c43d89ef066c21e847712f6277c80f011c2918413082713be48388b702ee122c2a584cb09d7126e24dc46b893703fe141c22384c532fed543f6df55a448588db036610ee1d984e71336216c41d89af006c24e84dd09ef20ec4738987018e108c2f18493085f209c49f83ae142c22584cb08d7106e20fc9c7007e1b78407087f23cccafc570f997f5791026155c25a84a7139e45781ee1a584cd09af266c477813e1ad84b713de4b3888f061c2c709c7113e43388d7006e16b840b080b09df275c4df809e1d6b195f5ebe79702bf14f8cf2b201d332776e7691a04569bcc821fd2f0608dfddd23b1342c0d566a7799c587cb83efe2cad56890ff4eddf1f7a7217c911e3b57940d32ab7e788fa8d2f0f7f8e8adbe6e345cdd251ce91ba6c1c46e55a1c25b1a141a15055b8ed2f09c9d26ce794e83ceeed7190766d2b0597f0e4f268a8656ade0c60e2b1a9e3c197fe2958006f788bea3f2b76958effab225da8b869d2a81eae9b3f93051296ccecd6c1a3202579a4f9dce87c80d7f3a1d3b43c3abb2c5c99ec17c88f2526f56f0e28342e4c190d7ee341454a6f92497d1200c8c53b575c57e9e354e30eba4214e4ac5304e8786eeb9f10147e6d2207dd7628ada1b1a724ec67beba7d1a06a12eb58e1c0870a4de9c087b369f8cbcc41b7b38a86966247033a1fe32a246a4795d060dd32ee49199f86bdac417d131d3e94ec5edb2017424380f080dfd445a8e3047db3ea3d341c593d94e2a0cc078b6535114c330d9c9e879af3dfd190343aed54bf35b273feb23def51cff43fd5240ed190e26821ddd39d0d951181fea74669889dbb7b60f14a1a06c2eb3b864369e809fd1e9a7b12f59deaa131a24143b9f33ecffa03344c5b226974f8120d22b567290b5117eb13de2feb387cd0d11bed769dc6078ed9cf730724f9f095323aef4fd1d029d44fa29d712e2ff60f98afa1c1feb06fe908eab15e7e41f0374fcca7e7ae5623c30796a7bb74d20b1a46b4fadd169af14179d89957b69686adab75dd03ab6960ff7ed0711cae0b92420a629368d832ac12f5458586b547a8db853934284f5f166e19833a04374f1062ded0870b376e9a4f838fc6dd75df3269707d207b6fc3f56cd8e26e35715f160dcf94579a6cdf86e7def94e189cc08785c377924d8006956f9190b58c0f4e2a564d8daf6968ceb2cfeb46dd2e667e5dbbb218efdd723b9dd4201af4afae4b19198ff52afeac7bbc8286cf8d01d7a180064de99d59fe1768d00ecb5ad3dd847d9e0b51dd9940830137fb8a5f59366c3fabcdddd48eba3cea6b3a3e48c372dd779d03da783f22af6db6bf488386d6b1f26e0bbc3fb23f9a555d6868ebd25c56948bef47e44d76b0c579ba2b88c53fc5b9b73c8f935ec20703236d6e5d340d95f7deb9cbe1bd968bb9fae844000de70aced74acfe443764c4b65c5ea4618b51830e5f03ac169dfe14669974e78f3d0a47da673270c9e49f822d5df0186c9f787e75476c0196987a26a61271cd8513dc9f156075c1f79daf3fa6a073c4c3f17b4d6ad03ce9e958a4ddbda09b7aa857bc2fae75232c653594bc579949faf8cc29b722eb56db1da0df6332e15f2fdad99c9721ea5f4d1e1f80f391ec5d2ea7db0b39d4b054dad0b30d3e45132f72eaba80f209feaf6f59cc2a3eeac924fa97dc4a5a8b03ffe4acce152872353eaed7bf0b9cfd089cbafb814d7a84ba27c1a8fd2d56f786684f10f775035c3efb9d452f3a4a75f583caa6c429adaf2612e65ed767b4dcd28976a97971f97318147a9cf9e6c1ffa15f7e7df6328311eb5e75b45ee3c63ac27396f711a9e6f964808f655c473e12353bc6e72291925dd97a7abb814ebfe825e7f131ed53ed9265590cba5842fedbab9d847c44159ff411b1e957a23ced0a4854bd5ac8aa1d8e37994f9c2f0e18dd86f8499cd48f727ac77e0e35f914ab89ff033b4b1814b796d88f67da3c5a36a4af4b5b63ec5fa46b7156f97e2515e518e8d36d178ee6d5bd6397d644917a799b3711dfcf178f14f2ea564c77673e4e07bcd45f56da853aa878446f23d8c2779b1d4660eee8bd787e4c8e0f9f119261f515f734a7e1a3d097592f0af10e2f95adddd2c0a7560194f62efc2febc9a39ef176573295dfedc39c78047050d68dd9456e051a2cd3d1752c2b1ae1f9f8d8616603dc25762452b78d4c675b6ce7c8c63feb32c61a0844bd57e98df28361fe3d9dea25ea17ea926e9eae11298afb8e621f723ce2b2ecae506ced12be2c8b18cb1ba2e977edb8971441ecbafcb7cc3fa1495aa970c71a988e2e6a75c65cc7fa9b242632f8fca29dea45e25cda3b82ba6769c78827a0fc99fe911e11c42b2986615ecc3e371ef8aa9789f9422aeb961ffedb539cecd795c4ab4e5d6c8df8b5087449503fb64799430fdf8fe9b14e635a5c56b37639dcd9f043f7838c7922bbe3b71eebae6a71c4505f83e6758d881e753674d396d88f7a7fdd1d9fef81738b779bbb31ee15c036f2ff8c7ee03e62ff3aeb881734c3d68f186638e7a4caddea9ff854be51cbb546f38d6f7bd2fda6eadf8de63c33f425017fba4d6564e1ace6d96f19a6abcdf396b445e070db18ec4739be7ed441dea32e3c7fd863c5f8a69c43e365e28e5cfe0a2bea6b78fa8a7a32e079eddcbc07a52f76587c4e13dda6875e88415ea6a1ee138ee36f69b6af0f9c7ef388fd46e6dc912fc3d09cafff0f18b15ea78d6a370411b97e227cae7da26e32a58ff590fdf6759cffbdcdc853a252afbcd74c3b9b4d7e76c1ad3d73f85658cf7f23f6f287e35f04b815f0ab082d5dd1ebc98f61b35d9b4d433e79e1e553a3243a3a0518fea8bfafe25fb861ee5bf45f51677299b6a77cbe67928b1a9a5a7d46f7e956753ac4a0fbe2bb2ee0197dc1d7391b75fb85623c1a6b856d5fabdc7f528f3b2ea92f0177a94d0ebd276dd423d2aa7abf64bd5553d8ae5fe08c297b029fb467ba9876df85c3e24ccff07ae1adbe7cddec81efbbbf624a8558ff27ae7a5bd42924d05c2a9438bb09e1c2fabdfca39f8dc2d661df3598fb217a3a217218b5688e73c9563534afec73f7521eb9e0db59a6186f93f2ecc6c1dc47c11bc555e4eb81f7572fc0ccc5f7bb8cf6efd213695aaa1cfbdb819fb8a3c79ff6d3ec6cb715ac79bc3a65083c25e2e9b32f71e6cfd228eef099e6bfd988ceb0ef79488b77a54a0f46b5358867579ae2e3b8d7959ef1e185e77c6383efbe7169ec7f78c1b264d9e8e3a9c8ddbb442974d452837c8454e44b6692d923343de5262d3d9a747e9d6147dff90857dcef02bca5f807df50437bee8c6fa58c31ef2dbf4a8f6e1a7891e7bb14e23dbaef7bd63fa550927627e616c649dd41e3d2a62e93c238787d827efa8c44b7b36f6d56b9780758b8af2f66d37d4a35283e59fdf4216aa56be70c3bc4a0303298257a847d950d1f20b7a946893b38c109f07fae4eba73fd5a3946ad7b96e9b84712e9aaabc51c5f918e52a6c3d85e70f6bca1fc339b6dfbdb884d980f15383d4983b18ff8da4ffa3a918ff60dbb472ec4ff872437318ce55e834e3eaf31aeccbd8d327b01fe336b558a5e1bea822bf54d508d7ba94984332b8be8db5b543fd527fbb9d3615f5677973f3f3309ed2b86bb97f2c473d4cef5a24cba26eee11c7cd77a0fee2137f0e89e1bedcfb11df63b8a666ce6eba3216bf462bf219ea5351fbbc2505e36c5e223bd916ebb7aa79f4f798ae5ee515ca58af57a6b620cc18f3c95b0468e29c45d377fe1efe15f55c32f71ad584f38fbd7cff34b279d782b2538f50df6776298d77b1cfd3cead778730fea4b9b185e61877bb7a71b80bc6096e5e2abd1ee7af1c7046590175bb529026c7c37ad3d5ec0ab02e6eb49a77ff7cec675e5555d200be9f2a7fa54b07efc7cc8c89f6c518df5b3f71c7047c4f798ac67e3ee66f9a2f39ee35be377ecf34f9065cf32393f7e27d88b8c3345ae0beb0f3ea280be7dd7efaaceee4adb89f57a5b1f501ae73238eadb88e7dfffaf9a5c02f05fef30accbf713564ce5b069abaedec06270aa04dfbe660771b0305797b4dd3290118be34fafee122033579f71bf31b19a8de175fdc14c64079db1cbdc1380676693714f6300c5c39b164a85d5900f1eea6aa196202505c7f5d72553d03471f376c92fac8c0ada9d71d853719481ddd2d5682fcbbd5b5f3a74b1878f97864969fb6006619ba2597b0056091983d43ea25031a82c5ab9b170b206bb86c61898881bdbb125aacad04a0a2b082b3ac9781284527df4f0e0298bf454f72c916011818dc982259ca40ba12c78cf78e818165d1aa362f1858185d65f553570087be180f5a47309029fbed9efbdf0cd8ad6497d4c90bc06b59907d4517033b0d033d562f12c0c6823b437e5877f27359dd3fbe31e09a1fb4a9f013038575fae38cf1dca0c491ec1d9d0c58d44cdaf662a600de5bd6eb34bd66402bf3f891a6eb0c74cd78d4adde84e7f76a6cf88cfd704aa9a25c5501dca84cef55404e8c01d9f00a062a4c82336f62fee2ca80c3ef3f30e034acf8918967c033307ee54439d4fda299f58c7c06ccbee72f0d78ce808b699f5520e6b1eaed2f1e12327068e2d6e547b14ed7c9eb3b5bb1bea8930ea11e7d0c58baaf9a33e777015cb07c20b4d5170094c81968eb08e0844dc1bb36d4bbeb76d9fdc40e067e26b334bf633ccfa4d9daf2e50c7cfe983eebe7fff2f49f1b982d803b190bc631b202081645967fdf2c8006b5fa90822b0cfc6679253ae21f0654b72d8ffe5b5a0082bee5eea55202f09769e19cbfc4c01e26d1d0a41ff538b97d96422d032b4ea77603f6e1545a9d7da28081dab9d77aad8618c8534f3fb430908196d1831df1830c7c7b37495bf80a9fdf9ce1b3802380b5e112fc7d0f18585cbdaafad17c01684e492e3985ef797d0f76e060bf967fa970589202d0b6b4da2f85f7c130d1eed8513edeafa5b1e553305f43c5a4b507bf32903672ab360ccfd7dda6b3ec5504d0d45610bea39d01e32ede22b95006f415cebf9595104064d5d520b7e902506bd5bae0807d6678fa3d9dfd9401ce44754fc91b0c486d560af85cc7407044a9460bde83e202d5982957195823a6fd5211e32735582cf8b14d0096d4ea2213bc774942cb9a42bcc73f9c22679f6c6560f5ea68b178d435254a5cf4dead0934767142c35a3ba1dd7566a5efcf4ef0efbd3f623bda097af1c6875ec5744252fd91b4b7de9db04ebbc33f734b176c2eb137b1c2ff8369da06244c5ad70947d9778cfdc5f0ff63b679ae5e525d70bc4f5a2a345c873a21ffc7f144f48377fe086ade36834de51fcba67263d107aee73d34f561535a7bc2733bb3d954e6a54e17d9d5e82b94aebed758833e4a6e5271cc78f41bf22e578657b2299bf04dbc144ddc571b3d18ed807ee8db93b6d4b173bdde097e89e8e35e596b7e9a862cf34d7d4d3dfa849e94758167d03788df52d4c7f7bc8225ce4f1ef33beddc976de8630203a8a255aeb8aa2fa8f92c42bf612df74a6c26e61b094b0ceb417ff8be5f25de007dedde1705d252784ec2d5fbe530ee5fdb6ee88c2bf7927ea20bfa72167b898124fa499632b74a0b7d11d7997d37f732fa2dcbe671dee88b44999a32998a98ffaaec8bf3983fc2161a3ee0ca4de82ded47ff9ff3c9b5aef4d2988f5969b611bf3794445fd6b1b4b00ed52da7724cb1cf3b72df337f62fc82c43bac55186f8bdcd7907da8d3eb727b3b401d15df2c3c9f8bfe69343dd9a90afdb3a217ef7930eee72d138b18cbb786e35a5e863e2e21f1b50bfa796eac994d32ce21a7aefcf03cfcde108ebfbcb614bf6f52953e5c3b1b8be71bd5ff1c8ac035a034fc3cfa50164fa2da0d75358fd7eeff118afb7fedd04e401f9cb3feeee036fc9e48cd5811937102fd7c9d53f8524bccfbc940222b07f52f973bfef413fac9bcd33baee4e17bde0ea75cd0277bf1a35d7a28cc7b706b6555023eefdbc1a5d1e709ff61f56556e2b90dbac7bfdfc7b546f5e45f637e932930559a82fabb1e73f4f5c6feefbd7fab3be6ffe6def5acd98ffa4cffb93204fdb9282a2ef919fac1c0a74f0a78beb82e391b070bc77cee039baff8fd80fef7ebd6bbe847eda3441766e17e54e57dbbdfb0afa08dd42083fa5a27beca437f2dccf2e10e8fc373dddd1acd0731cfa7e493713817d6c2d0ad0f2b50df32b70f7d61383f8dbd5f15d1cf076ebbb8370fbf4b749b3d4ee9a09f4dbd4b9b39609da9975e558bf0de06fe33eecf6efc1e300f11f48ae3f796ee8795bb23b15f91cbfdc250f4adb521290e4de8bf535556c76cb4c6e7e2463916c958c70d75bf0015bc7fc15d9d3636c81c2d8307cff1bd65313c0306b921593b09bf0f84126cf78a3ff1dedc75b2127f3fe6dfd7ae37c5fb695e56b6552e02e7d4ca5fd483f730a7d565911dfa7173c9730e8fb10f567d5880d3585dc2ee6b8be6e1bd18823e73fc7d603d73d3f0b882f53b3ab196ebb1a9ff03504b03042d000000080000002100c620db0effffffffffffffff0c001400646f63756d656e742e6e7079010010008a0b0000000000003803000000000000cd56cd6e1a31104eaf7d0ad7aa044834059abf46caa9526f8d7ac9a102b4325e03165e7b6b7b13a10d7d89be7067bc0beb489034ac5495cbe2d9f1fc7ef3cdfebebdfbf6fdc79b93fb93b2930ac76de79a741e8b61a74f3a7363bd653a31361528ffca941320774b960b38774757a38b7eaf4f36e4d8dfdb92de0beba4d1f49a0cfb843acd72b7341e8e25f532132efc7bcfac656bf84bad79701414e109c7c106ef082b83de785ce2e15e72116e6996e11f9acef0069e5ccec23b4ac345b9d04ca186b0d6d8609733a58405992e9402a5921ef23ddc4cfbe4688f8a79a1f91a03fb7b97a3562ea199f3b9e4af73f9a995cb3d752d4323b0e80f6236d8d398678b7ed62a9c7d156817cff933f11cc80f11db0a78172d7d1e05bdcb964ef795fec511bbda4c61c6e8c2b27c098881e93685ad06b89ef30fd5bb7a8a902c9004b6837fb0038dca5e6e984e0184d4adb3dc9b2c182de95c5a91260c996978f9f96a34bc38bb1c9c0e506f0fe51cf41cf53eea83326635637c05c6b12860740e3c849ee189a44b7f16c22201869a85a20051c2794c6f0df9f2fd8e184b329119bb8687b7923b02fc4d985e933abe538ad70a2d7d55261ab524173671821b9da2d238e243cbbc3495308ab7d27534b46795cb84abc27960728c08dd60b8352953576464b6265d8c43d81ee9824dd105ef5c38f01af83a097d4cac808bce27de78a6caeac2cdaf0930f82356744237e3b38bf3c12073d35e0fb9e308db95d53a5d08a0c85e72443e92f67eb829b47fc9539c12575268df0fed3ba26cef6e267442fb9595eaf0a478d825a76055ee7aa64d2ab01f75df502157d0a40cc2d829f125d38be64ee18ab04143d36171f3d54eb322b9701c47582b6175abb09623fc29361361114732442ac08946d88488662c45e1522e96582c25b3a0554f8d36d2a1ed6a303381d14a9781a456902e017b1c32922188ed7881dc147e063d42f3911402924aea4524c531913015f8cd021f124f07a649afd97dbbec828820fc31f66d82d588fdbfb93573df24d7c8e82ebb48b64d6dcb13af496e80df81ffa87588716eb2dce818e3228d101e10b603b5f14ba04a069f88cd4828b3d8bd979acb34b6e5b8c91191e3b052162c4f5652a7411f009009e60ad82b74baf903504b01022d032d0000000800000021000dc30525e512000088220000080000000000000000000000800100000000726f77732e6e7079504b01022d032d000000080000002100c620db0e380300008a0b00000c000000000000000000000080011f130000646f63756d656e742e6e7079504b0506000000000200020070000000951600000000');
INSERT INTO public.rootward_snapshots VALUES ('5eaae2228b28', '\x504b03042d000000080000002100eaee2cb6ffffffffffffffff08001400726f77732e6e707901001000f821000000000000ce12000000000000ed97f93b55ddfbc74fc64286840c09fb9431d239a69eb29652427aa4525149c64a8a26844e992b1a0ca119c926b28f92348894e86930642843e548a1f04451c9e7eedbfa0bbebf3dd7d5f9655dafb5f7bad7bddef7bd79afc4e5ab1d1cd74d60ed65edd7f6f4dae511a83d4f437bbeb7b9b68186b6f78ec0dd81eefe6e3b023dbd7ecd2f71f7dbe505f3bb7cdd777a01eb581868181b5be81a688469fc3f7f122c166b6de6e397562c16cfedf7c8f221ec4f782fe130c251848f124e227c9a7026e15cc27cc2370997137e44f839e126c21d84df11fe447898f0186191acffcb9b25f57be4c9135625ac45588fb031610bc298f052c27f135e437823616fc2db09ef211c4a3892f011c28984d3096710a60933844b08df235c45f819e146c2ed84bb087f243c44f80761e14bbff590fc3df2a6105621ac495897f01cc2e68411611bc2cb093b13de40d88bb01fe1dd84f7138e207c98f049c269842f12ce215c48f806e132c20f093f25fc82701b6101e13ec29f097f272c94fd5b0f89df234f8eb032610dc23a848d089b11b624bc84b003e1d584d713f624bc8df02ec221840f118e237c82702ae10b842f13be4ab898f05dc20f083f21237cba7f7e7f14f8a3c07f49010175364df63a8de4b6aa255767d0a8f2daebc90a8f69a418bb0b7d7c45a3ba1be18a6e3a34b2b2e73fbda34ca37f5615e5770fe6a076bfe268257d1a9d393ebeb53b9a460e4d0623e2f534ea779df1ea229f461eefc78da5afd12834d3ada22e8b468202e7f93fe6431ca3c5b70f7bd048baa5643064038de67daef4ad2fa2918f993fdb368546053dd72d26a4d3881f9ea931fd018da6787e3ee7d141a3c94bfed5cb17ca45ca17bb6a869a68b461e29abc0361b9e866c52c8d9c39b9c88c355eb3620f8da2e49ab77e0aa3d11e9533dfec212f93c19db716a5d2e8bef2d412b6298dfa923367869da7919e7053a36e1b8d126df3cc7adfd0c8fc2097e5c0cd452b5e44f92f584523b5867f2941178d6cdd8f765dfb46a35af6e827e9241a499d756fb3b84ca3cdd6922b8f7da75146d147d1bf61df4d3151de8c268d64950b5d53e01cdb978c2a76d4d068d2a37a355bd0176f0dbd2f799746ae150ed9d20134cabd6feea8d34ca3fa2d233241cb20aea443958819e493bb7fda31d051eb74ffc8ab381a55599b14f86ea1d1dbf18c28350e8d941c6759ac37a0d1f7437c83098740078bf822c33b34fa2a95bb25e3058d8c4792f364a7e7228dc4d39965f2b9a8a9c7282c4c40a3c0b1e7cd77d6d068fd05e9423988e356b7e06adc72c8d773aac1dc5934121ee44cdf0a7a85b45fa50f75d2e8af6f07ef098be6229b372bd4852ed2a8575d6277f23e1a89ce50139583fe10cc92290c7a44a3c8c087c116d6a04f47df9dd3ea34ea142826e334e88394c72265db68347f58507e1feabc7e474d8383178d122a04fab13ba0feb7cdccd2a740fd8f79f3b847a04f4ee135f90f6924fed043f3c6071a8d21191739d079df62ff76498b5c14fc38edda83411abd0a349f91de47239b28cb7f7221fe59f34703094634fab2f69a88ec5c1a2de2891b9d80faab17c4df5b0975ff22c6eecf88857d67d64b68d6d228fcc99a6b6308f46f2a1e9b02fd983cfef4ade92d1a3d7e1da0fbfc0cf4c981d73aa7409f6ddd394fb379345aae393df38b0ad421daaea53699467b0f0525845ca5d10995355724a14f247cefe222d0612ce6e1e04ad0b9496b7f745d0c8d3e9b9ae263347c575a2566faae34daf1f3266e1a81b85979271f2c7e894a5c569c2da33a91f1a42c55f1804ee4c919157b8e3a51049de3a9d5f716353cf1b7bc22df893e5c3f421df0ea44eb544e7cbe4cbf456205df555302e1f9fa5595b5273838e4734574de042e369833caca68e3e0a7b6fc2bb6625cac99299cf0720e17db05d53e0ca5b858cd72ec84d0bf1cbcb3742cae17c6669f08d1e8595c1ca7978d374b7071c6b90e739b5b1c1ccd9399ffb59283592bc39fcabde360f7ae8d79d2c31c6c3d2050de0cfbd40f1e8a38f282837bca35cbaebce5e07673fff3ebfa39b8784ae7b31c1617bbbaaa6cb391e5e2c29af79173cdb9387c8bc2b13e212e76d66d7fbb783ae4e1a770fdb02e177f3bf74353568b8bad7fb0f2d81f38582dae03f79742bcac09bd3e631c1c987e49b55a8e8b05d1d92e1a0d1c1c2b387f5d771217d7899ed34e65733137ffc533412b077b0b15bd8a1de5e027a19ee656701e2d950b4f1838cf90c755370345c837d1cb6a093c779e1918132ac2c5414573955fb700eb974d0c803c9c131714dedc01f1b4a99d76c65cec3e436c71cd0c2e562af05de701fb0c774fd851a7c4c57e5fc702adc73938486e959c149c572c33f864b629175b94f6b5f30639385bd787caece1e0a13853c3cf1a5c6c28f644f813e810665a12123305f232e4d46dc8e7e03a9989e30a10a78e3aae626509fb550d773b40fc74afd246876b70cef76e2ddb9da16e0734bf0d1b7071715f21e2b5431d4e9b38953572f0b0719f59920ee8a7d12d2590e2e28805a72e46bf01fd76ddf4d084e7de2fd74c580ef5ffb6d43ee5de34c8cf7f866a991be43fdc2679a68b8391c5b50075792ef6493f656c0fe78df35bb453713917cb6d38ad38e52307a7cf8e6910aafa753ebda566ef39384fdadeb215f2f48b0b3a2d32047de058c437863c1356b64ed907fa5bb8bc1c8887feaaf879cbba90c3c55501691d9adbb9f8522f2f34641ee82d5fc31b30023d931ad336423edee9f33117eaf1ed4c96f8f9110ef6bbb9d938fb33c4952a4b0d7ec6c1e1dfe6ffbd0dfa4bcc2cb8540de66305ffa46f5587f8425f5bedf54127dd431a359341df814f4fd7c27a2db12437cf571cecb85092a7aac0c53ddddfdc5d2b208edeb858a51a175b6ad6ce56b187fd23c7327f800e3d555bb52ae13b99de54cc14bd847374d619c58a437de67e35f0bd0d79e4e8866f07fd2aceb5ce4eed843a1d8bf56d2d837c3df906d11db09f5d7bfb63d025e967a6811b7c1f413289c19f3017eb387cb6ae86f55a73b76d18cbe4e00ba1fbb0ce0f0eb6fb3a493ee32607f6f75ecc4b83efeacfef8f027f14f8cf29b0323aac6de26e0a8fad61ef777060e3fa03536fa24f147ce722d16a9a6cbcf1e9a29d12366c6c1de534f5ba141b17cbe73b2ceba7b0cfebaeca1be5149e1e631da324cac64c51c75089351b37afbf317767058539263a2ef10c85fba7fbc8ce9387752566a5920a10277be844582f85e37a7eeef76aa4b0eb05dbe5429514566abe119a5943e1e1e1be7b8692f09e737479f524366e5f742ec76a311bb3a22f2e1b784ce130c741272d15989f69772b9ac3c6157e217b562a41de0aa7d68ea8c1bcccc9b575907f7186cae9651f28fce1bcf2e902d80f795dcae92aa4b0dcf537dd4e8f286cd1e8c45f0bebd08694b086410a07728595d33e533841d8bcffe05236f6515fa0dec062e3aa38d570ea1b85998b2ff745d551b86ab262a5139c9f239f38333296c2f5aaa3a286cf292cf847651fcf0e74c897133a0ef932cc66e7d5ba6c2c66733debf01c3656ca7159744f9c8dfd824fd89be9419e562daad503148e288fb35c3e1bf46988a94f3685752f4abe2a4f6563adf6db49233d14ce3b77768a1bcc87555858ec456c3cbcfa8ddaea16c8b7b278ba119cd3ee80d78d00d0f7824065e825ac4bf23f591af98ec2ed1f1f1fd05bcec6b725352ea9eb833ee73f4d168573c8552b3cab18a57092746ef92943a89793504fb3111b3ba607b9b43d01bdf4938b1eb6423daed9712e2f60638eaa60b7ce7cc86f6072ed917d5087f7d51536d26c2ce5bd55bc450246c314b7025b368e0b32cdbe7a14e2d915a4ba7ea5f0edfac3dad61728dcec529755524d619ded96e2cd501f9db0f93546dd30ef74a82a783f850d474246960dc17e91572277409ff5dfd5ee4902bd8af14a5fef0c36fc3f56bf7b10fad0a77d4b438e06e8c969f93eb91d74a99bf77cb7161bbb0e7042662c81f78e4c5a5a03ef69bd5d26f7d10dfa72469073cc550a6ba59775a542dffa551b2de440bdf332248cbca0be4fd859e3be53603e8e6dcb81ba386e75db52f203e2febb734fb3339c432f5f5ee216859fb48eeb5bc079fd4ed48b2f59cbc681533f1cbfe7cfc697beee4a564b86efa4f5fda255f914768e5adc761ede73ce779fe17618ea732d83098773d5ef98afb8ea3d85ddffeaf1f14f82d1bea4effb5ba87b7cd89c2201e4299e5783402f0b69d3157b78b07e71f5dffb7361df50fb20bf48e8478fed67fc27b3b15d59d91d55e87f94e639fb483a85ff737f68fe24fc47813f0ab0f485628c5b55f8682463e10fe5170cb27f90d11936ce20699b26cf46713e9acf7defe17f9b4193940f3c4ec9651055b056d8e41283723f78f76e7ecaa08fa9fe4efbbf32a845fad821e11106bdcd18a75cbe31a8b032fe41e1243e5a2a284dbb0bcf5f2da93df2e526836af27f06aea86750de90c9e0b1b70cea5f6d6e9028c54726d987466260ffc0d169d677bb19b4e578f0c693627cb4621193ac37958f5a1ad3140f1af2919ef3cfc472881bd53d2251b0898fb4846b4b8dccf968a29955cad406065db057129c686350939946e49b4606619df1cdf6af192412103be30cc3a084eb47d68d0d31a8779374533bc4fd29c655fd38818f0ee63eaf5864c947d5450f7cba20bf7f35a3b76c9dcc47dcb16f7c0565d0c7ae7fd39756066d55f3dd7200f2f61e75dbf842928f3e1a3ff72aab6350c57ca46753c6a0fd268df1b65d0ccabf28d95efd8341d56adc822c01837a44ada6a9fd0bfabc6b5f77b89741b63e8b77984de1239ffc8896a85b0c32544a0f6bb9c1a046deedc825706e1103d70fde106786b7eebb78d857b4f4ac52ea45a84fc3d901ad730c727618ce619e33286292d1b265af607e68286009e8bc9d75742c5a8f8f524c4a9217c2794c778bccde28c34759b2a9af8f3533a8947772e14fc8b72de268b00c8c9f2ebb8824dd67d0c4990a5db7403f215dc1a20950c7a811e93b965017a5b53bf64a819e9b7f38367543bddd2d260ce97d6150c0f5f04f8f613e66a95bceb21a062d885339bc0ffaa4d06e559a283cafbdf2a6a3eb2583da633f27cd7cc8a07ba6423d7e8f20efc34f0fd6c1a8e1e830c6c960d0b5a8c4c96ea06778b0caa96cd06b7ff6b99220053ed259dfb6cc0ccef3c8eed2b939467c74dfff1cebc04c3e92522c3eaf04ba4fcf155e97d0c420ad98a1db2ed057e36d6d1deb8b1934ebdd286356c5206dd9ea4bd6708e660d4f5b9b770cd2ef69bdd2aec54739e1ec9413a0db039e9ca8d615065d9c75775728e83c97b9ff447680416b9a5e2b0a40dfbdf1121dc7cb19344d4326daeb2c83165b0df1581d90f7a9667ead281f293e295f6854c920a7a9b3eebffbc9a0436363099d6a7c546a1c5ed1d4c2a0cad44d1b16405c2131fbf8de670cda364db9a144878fd6941c6d0e4c7f85726706491faae9449c534b95774f15a093a37be237093ad1fd888f2951099dc8bdad6ad7dd924eb491fa21e5222e402ee1219d73feee444bea2ecfed9fd689fe52d488e8f5069f3cd5f56419f8938541f7477fae04ffb148ddda097c6cdc57a7764b43363eebb0bc3b748cc20be3ef1b9af3e1ff7447dd91bd1de07363038ab5c11f441c7fe0b409de771f6df2a1c017e43df9d8722c0db8d851873711fce6bda323575f81cf8c9baeda09be5aaeb7ec6c992cf80fcdf5c764e07de718f9eea44c885723db51fe2b9e68ff2e873714761c9871f873021b1b263decc0e0e78a1fca7d8f04dfd07cf7bb478427f8b8cb1e0d66df296c1d78c6bf761aecb3a35ca628e7978fb8d89875067ccae582126e2df8b4e050fe2e3ff01fbb15abd79f02df3b6a5718f70ff89c810ab607e4535c79b5421e7c0a2a9f39f9b82ff8927aef671bc157f6d7159520f0413a6f3c5f4628822e3936573d33c1973ebfb33b0afc6d60eb3c411ee8e25ee51af6c5017c5e8a789b39f87ca47b7ecd340b185fa40aee825fbffd8ab67b0f7ec871decf5572e06b03fdd2a7c4c3bec35eb1212be0b94ecbfb2edb7b14f84e9f8952c0cd8a15219690a735cfee8518f87c410e7ea02ec7c64194be922117fc6faf433e1682f5c1835932e057a797dd99a3003ed1f963414a7122f8cfd8d3667ddbc027069eeafb023a5ab45f3271eb027d59cf4a9f17830e22b2036be05ee03aa7f1e52d189171c75639ccc616cb4ff1c4fe86fc564d43ee1bc1ffb23e6907805f8f107d97a0fc85c241da6c8f7fa08ed63f5a4b79f3408f7bc7132608837ebeca129acaa0ffbaeec465e0b3b57a9e0df9831ff58b9b5d35f50ef872f5016521581737128346e1fc52a6e93f27818f74d40be36eba0bf72eb1567913b837c8e96e0abe74137448506ddb09fab8067dd7b285fbd277a9ce95f2c728ec478fcee6bd06bd57ce7ddd013a19ce49b996087e332e35d4d577d92fff3b226fc3025d3ea84fb486be287ebfc5a95006d637f4de3483bea93733d91efaeb1eb18093dd08bae40939298ceb407f152ab6bbc1bda359c87ec96ee83f317da71a0cba27ec9f3bd96104ee45afe49f3e87fafabcab983d0e7d5e3cb0f7acd969c8b7b664a9fb955ffad80c7e80fbd3078ff74d521cb80fe42b78c6c318e1e5f94801d6475c97f1b632803a75d70404830e413627edf4416f6b11b1a80155d0239b2bb508fc3f0a4ebead0cfedd3a72755a2df87f39abcb49ee265017ff3b5612a007ebf524fbef9728fc3f504b03042d000000080000002100a4b217d9ffffffffffffffff0c001400646f63756d656e742e6e7079010010008a0b0000000000003803000000000000cd56cd6e1a31104eaf7d0ad7aa044834059abf46caa9526f8d7ac9a102b4325e03165e7b6b7b13a10d7d89be7067bc0beb489034ac5495cbe2d9f1fc7ef3cdfebebdfbf6fdc79b93fb93b2930ac76de79a741e8b61a74f3a7363bd653a31361528ffca941320774b960b38774757a38b7eaf4f36e4d8dfdb92de0beba4d1f49a0cfb843acd72b7341e8e25f532132efc7bcfac656bf84bad79701414e109c7c106ef082b83de785ce2e15e72116e6996e11f9acef0069e5ccec23b4ac345b9d04ca186b0d6d8609733a58405992e9402a5921ef23ddc4cfbe4688f8a79a1f91a03fb7b97a3562ea199f3b9e4af73f9a995cb3d752d4323b0e80f6236dcd398678b7ed62a9c7d156817cff933f11cc80f11db0a78172d7d1e05bdcb964ef795fec511bbda4c61c6e8c2b27c098881e93685ad06b89ef30fd5bb7a8a902c9004b6837fb0038dca5e6e984e0184d4adb3dc9b2c182de95c5a91260c996978f9f96a34bc38bb1c9c0e506f0fe51cf41cf53eea83326635637c05c6b12860740e3c849ee189a44b7f16c22201869a85a20051c2794c6f0df9f2fd8e184b329119bb8687b7923b02fc4d985e933abe538ad70a2d7d55261ab524173671821b9da2d238e243cbbc3495308ab7d27534b46795cb84abc27960728c08dd60b8352953576464b6265d8c43d81ee9824dd105ef5c38f01af83a097d4cac808bce27de78a6caeac2cdaf0930f82356744237e3b38bf3c12073d35e0fb9e308db95d53a5d08a0c85e72443e92f67eb829b47fc9539c12575268df0fed3ba26cef6e267442fb9595eaf0a478d825a76055ee7aa64d2ab01f75df502157d0a40cc2d829f125d38be64ee18ab04143d36171f3d54eb322b9701c47582b6175abb09623fc29361361114732442ac08946d88488662c45e1522e96582c25b3a0554f8d36d2a1ed6a303381d14a9781a456902e017b1c32922188ed7881dc147e063d42f3911402924aea4524c531913015f8cd021f124f07a649afd97dbbec828820fc31f66d82d588fdbfb93573df24d7c8e82ebb48b64d6dcb13af496e80df81ffa87588716eb2dce818e3228d101e10b603b5f14ba04a069f88cd4828b3d8bd979acb34b6e5b8c91191e3b052162c4f5652a7411f009009e60ad82b74baf903504b01022d032d000000080000002100eaee2cb6ce120000f8210000080000000000000000000000800100000000726f77732e6e7079504b01022d032d000000080000002100a4b217d9380300008a0b00000c0000000000000000000000800108130000646f63756d656e742e6e7079504b05060000000002000200700000007e1600000000');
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
