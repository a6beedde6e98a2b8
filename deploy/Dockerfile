# Build it in the unpacked archive:  docker build -t cruet -f deploy/Dockerfile .
# The base is Debian or Ubuntu, or any image that has bash, a JDK and rdma-core already.
ARG BASE=debian:12-slim
FROM $BASE

COPY deploy/image/packages /opt/cruet/deploy/image/
RUN sh /opt/cruet/deploy/image/packages

COPY . /opt/cruet
RUN sh /opt/cruet/deploy/image/install

USER 10001:10001
WORKDIR /var/lib/cruet
ENTRYPOINT ["cruet"]
CMD ["--help"]
