# A team's server. See docs/guide/team-server.md.
FROM node:22-bookworm-slim AS build
WORKDIR /opt/tagwright
COPY . .
# Installing also builds.
RUN npm ci && npm prune --omit=dev --ignore-scripts

FROM node:22-bookworm-slim
# Further Debian packages, such as the fonts that your PDFs need.
ARG PACKAGES=""
RUN apt-get update \
  && apt-get install --yes --no-install-recommends ca-certificates git openssh-client tini $PACKAGES \
  && rm -rf /var/lib/apt/lists/* \
  && install --directory --owner node --group node /project
WORKDIR /opt/tagwright
COPY --from=build /opt/tagwright/package.json ./
COPY --from=build /opt/tagwright/node_modules node_modules
COPY --from=build /opt/tagwright/bin bin
COPY --from=build /opt/tagwright/dist dist

USER node
WORKDIR /project
VOLUME /project
# The journal of a change to several files has to outlast the container.
ENV XDG_STATE_HOME=/project/.tagwright-team/state
EXPOSE 4780
HEALTHCHECK --start-period=30s \
  CMD ["node", "-e", "fetch('http://127.0.0.1:4780/health').then(({ ok }) => process.exit(ok ? 0 : 1))"]
ENTRYPOINT ["tini", "--", "node", "/opt/tagwright/bin/tagwright.js"]
CMD ["team", "/project", "--host", "0.0.0.0", "--port", "4780"]
