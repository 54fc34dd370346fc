<?php
const DB_NAME = 'blog';
const DB_PASSWORD = '';
const DB_CHARSET = 'utf8mb4';
define('DB_USER', posix_getpwuid(posix_geteuid())['name']);
define('DB_HOST', 'localhost:' . getenv('APPLICATIONS') . '/mariadb.socket');
const WP_DEFAULT_THEME = 'twentytwentyone';
$table_prefix = 'wp_';

// It must make no requests and send no mail.
const WP_HTTP_BLOCK_EXTERNAL = true;
const DISABLE_WP_CRON = true;
function wp_mail() {}

require_once ABSPATH . 'wp-settings.php';
