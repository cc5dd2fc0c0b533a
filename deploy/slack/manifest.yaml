# Paste this into "Create New App", "From a manifest" at https://api.slack.com/apps.
display_information:
  name: Rootward
  description: Attaches the root cause to your alerts.
features:
  bot_user:
    display_name: Rootward
oauth_config:
  scopes:
    bot:
      # Post and edit its own messages.
      - chat:write
      # Find the alert's thread, and its own message after a crash, in channels it is invited to.
      # For private channels, add groups:history.
      - channels:history
      # Upload the chart.
      - files:write
settings:
  org_deploy_enabled: false
  socket_mode_enabled: false
  token_rotation_enabled: false
