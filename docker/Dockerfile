# From the top of the checkout:
#   docker build -f docker/Dockerfile -t ecumene .
FROM debian:12
COPY . /tmp/ecumene
RUN /tmp/ecumene/scripts/install /usr/local && rm -rf /tmp/ecumene /var/lib/apt/lists/*

# Open MPI refuses to run as root.
RUN useradd --create-home ecumene && install -d -o ecumene /study
USER ecumene
WORKDIR /study
CMD ["ecumene", "--help"]
