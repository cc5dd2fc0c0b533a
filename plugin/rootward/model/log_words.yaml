# The words that a quoted log line may show. Their regular forms, such as plurals, count too.
# Add no word that describes a person, such as a diagnosis or a religion.

# These say that something failed. After a word such as `password`, only they are shown.
failure: >-
  a abort about absent after against already ambiguous an and any are aren't as at attempt
  authentication authorization bad be because been before being between block broke broken but by
  call can can't cancel cannot close conflict connect connection constraint corrupt could couldn't
  crash deadline deadlock decline decode deny did didn't disable disconnect disk do does doesn't due
  duplicate during either empty error exceed exception exhaust exist expect expire fail failure
  fatal for forbidden found from full get give given had has hasn't have if illegal in incomplete
  incorrect insufficient into invalid is isn't it its json limit lock lost malformed many match
  memory mismatch miss more much must need neither never nil no non nor not null of on only or out
  overflow pair panic parse per pool provide reach refuse reject request require reset revoke should
  since such supply support than that the their there these this time timeout to too unable
  unauthenticated unauthorized unavailable undefined unexpected unknown unless unreachable
  unrecognized unsupported until user using validation verification via violate violation was wasn't
  were weren't when where whether which while with within without won't would wrong yet

# These are also people's names, so they are hidden when they stand alone with a capital.
also_names: >-
  bill grant long max may page price will

other: >-
  able abnormally above absolute accept access according account acknowledge acquire action activate
  active actual adapter add additional addr address administrative administrator admission again
  agent aggregate ago alert algorithm alias alive all allocate allocation allow allowed also alter
  always amount amqp another answer anymore aof api apikey app appear append application apply
  approve archive arg argument arithmetic array asleep assert assertion assign assignment associate
  async asynchronous atomic attach attr attribute audit auth authenticate authority authorize
  automatic automatically autovacuum availability available await away back backend background
  backlog backoff backpressure backup balance balancer base basic basket batch bean bearer become
  began begin begun behind below big bigint billing binary bind binlog bit blank blob blocked body
  book bool boolean boot bootstrap both bound branch breaker browser bucket budget buffer build
  built bulk bundle busy buy byte cache calculate callable callback callee caller cancelation
  canceled canceling cancellation candidate capacity card cart case cast catalog catch category
  caught cause cert certificate cgroup chain chan change channel char character charge charset check
  checkout checkpoint checksum child chunk cipher circuit circular claim class clause clean cleanup
  clear client clock closed cluster clusterdown code codec collation collect collection collector
  column combination come command commit common communicate communication compact compare comparison
  compatible compile complete component compress compression compute concatenate concurrency
  concurrent condition config configuration configure confirm conn connector consecutive consider
  consistency console constant construct constructor consume consumer contact contain container
  content context continue control controller conversion convert converter cookie copy core
  coroutine correct count counter coupon cpu create creation credential credit critical cron
  crossslot currency current cursor custom customer cvv cycle daemon damage data database dataset
  datatype date datetime day db dead debug decimal declare decrease decrypt decryption default
  deferred define definition degrade delay delete deletion delimiter deliver delivery depend
  dependency deploy deployment deprecate depth dereference derive desc description descriptor
  deserialize destination destroy destructure detach detail detect detected determine device dial
  dict dictionary different digest digit dimension dir directory dirty discard discount discovery
  dispatch dispatcher distribute divide division dns document domain done double down download
  downstream drain driver drop dump duration dynamic eacces each eaddrinuse eai early econnaborted
  econnrefused econnreset ehostunreach elapse election element else email emfile emit enable encode
  encounter encrypt encryption end endpoint engine enoent enomem enospc enotfound enough enqueue
  ensure enter entity entry enum env environment eof eperm epipe equal err errno escape establish
  etimedout evaluate even event every evict eviction exactly exchange exclusive exec execabort
  executable execute execution executor exit exited expected expiration explicit export exporter
  expression extend extension external extra extract factory failover fallback false far fault
  feature feed fetch few field file filesystem fill filter final finalize find finish first fit fix
  flag float flush folder follow force foreign fork form format forward fragment frame free
  frequently frozen fsync func function fund further future gap garbage gateway gave gc generate
  generation generator generic getaddrinfo getter global go goes gone goroutine goroutines got
  graceful greater group grow grpc half handle handler handshake hang happen hard hash head header
  health healthy heap heartbeat held here high higher hint history hit hold holding hook host
  hostname hour how html http https hung i iban id idempotency identifier identify identity idle ids
  ignore image immediately immutable impl implement implicit import impossible inactive include
  incoming incompatible inconsistent increase increment index indexes indices infinite infinity info
  information ingest inherit init initial initialization initialize inline inner input insert inside
  install instance instantiate instead int integer integrity interface internal interpreter
  interrupt interval inventory invocation invoice invoke io ip isolation issue issuer item iterable
  iterate iteration iterator java jdbc job join jsonb just jwt kafka keep kept kernel key keyword
  kill kind know known label lag lang large larger last late latency later latest launch layer
  lazily lazy leader leak lease least leave ledger left len length less level library lifecycle like
  likely line link list listen listener literal live liveness load loader loading local locale
  locate location log logic logical login logon longer look lookup loop loss low lower machine made
  mail main maintenance make manager mandatory manifest manual map mapper marshal master maximum
  maxmemory maybe member merge message metadata metaspace method metric middleware might migrate
  migration millisecond min minimum minute misconf mode model modification modify module modulo
  moment monitor most mount move ms multiple mutable mutex mysql name namespace native near negative
  nest net network new next noauth node none nonetype noperm noreplicas normal nothing notification
  notify now npm num number numeric o object obtain occur off offline offset ok old once one online
  oom open operand operate operation operator optimistic option optional order origin os other otp
  outbound outgoing output outside over overcommit overhead overload override oversize overwrite own
  owner ownership pack package packet parallel param parameter parent parser part partial partition
  pass passcode passphrase passwd password past patch path pattern pause pay payload payment peer
  pending perform period permanent permission permit persist persistence persistent pessimistic
  phase phone physical pickle pin ping pipe pipeline place plan platform please plugin pod point
  pointer policy poll pong port position positional positive possible possibly post postgres
  postgresql precision precondition prefix prepare present preserve pressure prevent previous
  primary print prior priority private privilege probably probe problem procedure process processor
  produce producer product profile program progress promise promote prop proper property protect
  protocol prototype provider proxy psycopg public publication publish pull purchase purge push put
  pw pwd python quantity query queue quorum quota rabbitmq raise ran random range rate raw rdb
  reachable read readable reader readiness readonly ready real reason rebalance receipt receive
  received receiver recent recipient reconcile reconnect record recover recovery recursion recursive
  recv redirect redis redo refer reference refresh refund region register registration registry
  regular reindex rejection relate relation relay release reload remain remaining remote remove
  rename render renew repair repeat replace replay replica replicate replication reply report
  repository reservation reserve reserved resolution resolve resolver resource respond response rest
  restart restore restrict result resume resync retries retrieve retry return reuse revision rewrite
  role roll rollback rolled rollout rotate route router routine row rpc rule run runner runtime safe
  same saturate save savepoint scalar scale scan schedule scheduler schema scheme scope scrape
  script search seat second secondary secret section secure security see seek seem seen segfault
  segment segmentation select selector self semaphore send sender sending sent sentinel sequence
  serial serializable serialization serialize serve server service servlet session set setter
  setting setup shape shard share shed shipment shipping short shorter shut shutdown side sigabrt
  sigkill sign signal signature sigsegv sigterm simple single size skip sku sleep slice slot slots
  slow small smtp snapshot so sock socket some something sorry sort source space span spawn special
  specific specification specify split sql sqlstate ssl ssn stack stage stale stall standby start
  startup starvation state statement static station statistics status step still stock stop storage
  store str strategy stream strict string struct structure stuck subject submit subquery subscribe
  subscriptable subscription succeed success successful suitable superuser suspend swap switch
  symbol sync synchronization synchronize synchronous syntax system table tablespace tag take taken
  target task tax tcp temp template temporarily temporary tenant terminate terminating termination
  test text them then they thread threshold threw throttle through throw thrown ticket timer
  timestamp tls token took top topic total trace traceback track traffic trailing transaction
  transfer transform transient transition translate transport tried trigger trip true truncate
  truncation trust try tuple turn twice two tx txn type udp unassigned unavailability uncaught
  undeliverable under undo unexpectedly unhandled unhashable unhealthy unicode uninitialized unique
  unit unix unload unlock unmarshal unmount unpack unpickle unprocessable unrecoverable unresolved
  unresponsive unsafe unset unsigned unsuccessful up update upgrade upload upon upstream uri url
  usable usage use used username utf util uuid vacuum valid validate validator value variable vary
  varying verify version view virtual void volume wait wal wallet warn warning watch way we web
  webhook well went what whole window wire work worker workflow wrap wrapper writable write writer
  writes written wrongpass wrongtype wrote xml yaml you your zero zone
