<?php
// wordpress.php install PORT | edit PORT SENTENCE
$_SERVER['HTTP_HOST'] = "127.0.8.3:$argv[2]";
define('WP_SITEURL', "http://127.0.8.3:$argv[2]");
define('WP_INSTALLING', $argv[1] === 'install');
require __DIR__ . '/article.php';
require getenv('APPLICATIONS') . '/wordpress/wp-load.php';

if (WP_INSTALLING) {
    require ABSPATH . 'wp-admin/includes/upgrade.php';
    wp_install('Almanac', 'keeper', 'keeper@example.org', true);
    update_option('show_avatars', false);
    $wp_rewrite->set_permalink_structure('/%year%/%monthnum%/%postname%/');
    delete_option('rewrite_rules');
    foreach (range(1, 30) as $n) {
        $post = wp_insert_post(['post_title' => "Station $n", 'post_content' => article($n), 'post_status' => 'publish',
            'post_author' => 1, 'post_date' => gmdate('Y-m-d 08:00:00', strtotime("-$n weeks"))]);
        wp_set_post_tags($post, 'line-' . $n % 3);
    }
} else {
    $post = get_posts(['name' => 'station-7'])[0];
    wp_update_post(['ID' => $post->ID, 'post_content' => $post->post_content . $argv[3]]);
}
