# From the repository's root:
#   docker build --file deploy/Dockerfile --tag rootward .
# Add --build-arg 'EXTRAS=[learn]' for the models that need torch.
FROM python:3.12-slim AS build
ARG EXTRAS=""
WORKDIR /source
COPY . .
RUN python -m venv /opt/rootward \
    && /opt/rootward/bin/pip install --no-cache-dir ".[mcp,notify]" \
    && /opt/rootward/bin/pip install --no-cache-dir ".${EXTRAS}"

FROM python:3.12-slim
RUN groupadd --gid 10001 rootward \
    && useradd --uid 10001 --gid 10001 --home-dir /var/lib/rootward --create-home rootward
COPY --from=build /opt/rootward /opt/rootward
# Caches go beside the data, so that the rest can be read-only and kernels compile once.
ENV PATH=/opt/rootward/bin:$PATH \
    ROOTWARD_LISTEN=0.0.0.0:9747 \
    ROOTWARD_DATA_DIR=/var/lib/rootward \
    NUMBA_CACHE_DIR=/var/lib/rootward/cache/numba \
    MPLCONFIGDIR=/var/lib/rootward/cache/matplotlib \
    XDG_CACHE_HOME=/var/lib/rootward/cache
USER 10001:10001
VOLUME /var/lib/rootward
EXPOSE 9747
HEALTHCHECK --start-period=60s \
    CMD ["python", "-c", "import urllib.request as u; u.urlopen('http://127.0.0.1:9747/healthz')"]
ENTRYPOINT ["rootward"]
CMD ["serve"]
